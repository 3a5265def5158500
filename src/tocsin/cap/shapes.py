"""The text of polygons and circles."""

import re
from collections.abc import Sequence
from decimal import Decimal

from tocsin.cap.context import Context
from tocsin.cap.model import Circle, Point, Polygon, Unreadable
from tocsin.cap.points import Packed
from tocsin.cap.report import path_of, refusal
from tocsin.cap.schema import Field

MOST_POINTS = 1_000_000
_LEAST_OF_A_SHAPE = 25  # What a circle or a small polygon counts as.

# Digits are bounded, so that every number is finite.
_NUMBER = r"[-+]?+(?:[0-9]{1,20}+(?>\.[0-9]*+)?+|\.[0-9]++)"
_POLYGON = re.compile(rf"(?>{_NUMBER},{_NUMBER}(?:\s++|\Z))++")
_CIRCLE = re.compile(rf"({_NUMBER}),({_NUMBER})\s++({_NUMBER})")

_LOOSE = rf"{_NUMBER}(?>[eE](?:-[0-9]{{1,3}}|\+?0?[0-9]))?+"
_LOOSE_POLYGON = re.compile(rf"(?>{_LOOSE}\s*+,\s*+{_LOOSE}(?:[\s,]++|\Z))++")
_LOOSE_CIRCLE = re.compile(rf"({_LOOSE})\s*+,\s*+({_LOOSE})[\s,]++({_LOOSE})\s*+(?i:km)?")
# Square brackets stay: they mark GeoJSON, whose longitude comes first.
_STRAY = str.maketrans({**dict.fromkeys(";|()\"'\u201c\u201d\u00b0\u200b\ufeff", " "), "\u2212": "-"})


def read_polygon(raw: str, field: Field, context: Context) -> Polygon | Unreadable:
    text = raw.strip()
    if known := context.polygons.get(text):
        return known
    _count(text.count(","), context)
    exact = _POLYGON.fullmatch(text)
    points = _points(text) if exact else _points_among_punctuation(text)
    if not points:
        return Unreadable(text)
    if not exact:
        message = "Stray punctuation was ignored. Write lat,lon pairs in decimals, with only spaces between."
        context.repair("polygon-punctuation", message)
    if len(points) >= 3 and points[0] != points[-1]:
        context.repair("polygon-unclosed", "The polygon was closed. End it with its first point.")
        return Polygon((*points, points[0]))
    polygon = Polygon(points)
    if exact:
        context.polygons[text] = polygon
    return polygon


def read_circle(raw: str, field: Field, context: Context) -> Circle | Unreadable:
    text = raw.strip()
    _count(1, context)
    found = _CIRCLE.fullmatch(text)
    if not found:
        found = _LOOSE_CIRCLE.fullmatch(_without_strays(text))
        if not found:
            return Unreadable(text)
        message = 'Stray punctuation was ignored. Write "lat,lon radius", with the radius in kilometres.'
        context.repair("circle-punctuation", message)
    return Circle(Point(float(found[1]), float(found[2])), float(found[3]))


def format_polygon(polygon: Polygon | Unreadable) -> str:
    if isinstance(polygon, Unreadable):
        return polygon.text
    return " ".join([f"{_decimal(lat)},{_decimal(lon)}" for lat, lon in polygon.points])


def format_circle(circle: Circle | Unreadable) -> str:
    if isinstance(circle, Unreadable):
        return circle.text
    lat, lon = circle.centre
    return f"{_decimal(lat)},{_decimal(lon)} {_decimal(circle.radius_km)}"


def _count(points: int, context: Context) -> None:
    """Before they are read, since each takes thirty times the memory of its shortest text."""
    context.points += max(points, _LEAST_OF_A_SHAPE)
    if context.points > MOST_POINTS:
        why = (
            f"An alert may have {MOST_POINTS:,} points, in {MOST_POINTS // _LEAST_OF_A_SHAPE:,} shapes. "
            "Simplify or merge the shapes, or use geocodes."
        )
        raise refusal("too-large", why, path_of(context.element))


def _points(text: str) -> Packed:
    return Packed(list(map(float, text.replace(",", " ").split())))


def _points_among_punctuation(text: str) -> Sequence[Point]:
    text = _without_strays(text)
    if not _LOOSE_POLYGON.fullmatch(text):
        return ()
    points = _points(text)
    # "6,9; 79,8; ..." may be written with decimal commas. A decimal point or a closed ring rules that out.
    return points if "." in text or points[0] == points[-1] else ()


def _without_strays(text: str) -> str:
    return " ".join(text.translate(_STRAY).split()).lstrip(", ").rstrip(",. ")


def _decimal(number: float) -> str:
    text = str(number)
    return f"{Decimal(text):f}" if "e" in text else text
