"""A latitude or a longitude, as people write it."""

import re
import unicodedata

from tocsin.errors import Problem
from tocsin.readers.cells import quoted

_UNITS = ("", "deg", "degrees", "dd", "decimal", "decimal degrees", "wgs84")


def _headings(names: tuple[str, ...], side: str) -> tuple[str, ...]:
    return tuple(f"{gps} {name} {unit}" for gps in ("", "gps") for name in names for unit in (*_UNITS, side))


LAT_HEADINGS = ("y", *_headings(("lat", "latitude"), "n"))
LON_HEADINGS = ("x", *_headings(("lon", "long", "lng", "longitude"), "e"))

_LONGEST = 60
_DECIMAL = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?")
_SEXAGESIMAL = re.compile(r"(\d+)\s*°\s*(?:(\d+(?:\.\d+)?)\s*'|(\d+)\s*'\s*(\d+(?:\.\d+)?)\s*(?:\"|''))")
# No coordinate reaches a thousand, so a comma can only be a decimal comma.
_SIGNS = str.maketrans({",": ".", "\u2212": "-", "º": "°", "˚": "°", "′": "'", "’": "'", "″": '"', "”": '"'})


def latitude(text: str) -> float:
    if abs(value := degrees(text, "NS")) > 90:
        raise Problem(f"{quoted(text)} is not between -90 and 90. Are lat and lon swapped?")
    return value


def longitude(text: str) -> float:
    if abs(value := degrees(text, "EW")) > 180:
        raise Problem(f"{quoted(text)} is not between -180 and 180.")
    return value


def degrees(text: str, sides: str) -> float:
    """`sides` are the letters of the hemispheres, the positive one first."""
    if _DECIMAL.fullmatch(text):
        return float(text)
    plain = unicodedata.normalize("NFKC", text.translate(_SIGNS)).translate(_SIGNS).strip().upper()
    number = plain.strip("NSEW").strip()
    side = plain.replace(number, "").strip()
    value = _number(number) if len(text) <= _LONGEST else None
    if value is None or len(side) > 1 or (side and number.startswith("-")):
        raise Problem(f"{quoted(text)} is not in decimal degrees, such as -6.9271.")
    if side not in sides:
        raise Problem(f"{quoted(text)} has {side} for {' or '.join(sides)}. Are lat and lon swapped?")
    return -value if side == sides[1] else value


def _number(text: str) -> float | None:
    if _DECIMAL.fullmatch(decimal := text.removesuffix("°").rstrip()):
        return float(decimal)
    if not (found := _SEXAGESIMAL.fullmatch(text.removeprefix("-"))):
        return None
    minutes, seconds = float(found[2] or found[3]), float(found[4] or 0)
    value = int(found[1]) + minutes / 60 + seconds / 3600
    return None if max(minutes, seconds) >= 60 else -value if text.startswith("-") else value
