"""Bulletins in plain text. Those of the tsunami centres are picked apart; any other is kept whole."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, timedelta, timezone
from typing import Any

from tocsin import cap
from tocsin.watch.reading.report import Report

_KM_A_MILE = 1.609344
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
_ZONES = {"UTC": 0, "GMT": 0, "Z": 0, "CHST": 10, "HST": -10, "SST": -11, "AKST": -9, "AKDT": -8}
_ZONES |= {"PST": -8, "PDT": -7, "EST": -5, "EDT": -4, "AST": -4}
# The first that a headline holds gives the level.
_LEVELS = {
    "WARNING": cap.Severity.EXTREME,
    "THREAT": cap.Severity.EXTREME,
    "WATCH": cap.Severity.SEVERE,
    "ADVISORY": cap.Severity.MODERATE,
    "INFORMATION": cap.Severity.MINOR,
}
_HEADLINE = re.compile(r"^ *\.\.\.(?=\w)((?:.|\n(?! *\n)){5,600}?)\.\.\. *$", re.MULTILINE)
_CENTRE = re.compile(r"^ *[A-Z]{4}\d\d ([A-Z]{4}) \d{6}", re.MULTILINE)
_VTEC = re.compile(r"/([OTEX])\.([A-Z]{3})\.([A-Z]{4})\.TS\.([A-Z]\.\d{4})\.")
_ORIGIN = re.compile(
    r"ORIGIN TIME[ :-]+(\d\d?):?(\d\d) ?(AM|PM)? ?([A-Z]{1,4}) +"
    r"(?:([A-Z]{3}) +(\d\d?)|(\d\d?) +([A-Z]{3})) +(\d{4})"
)
_NUMBER = r"(\d{1,3}(?:\.\d+)?)"
_POSITION = re.compile(rf"COORDINATES[ :-]+{_NUMBER} ?([NS])[A-Z]*[ ,]+{_NUMBER} ?([EW])")
_ENDED = re.compile(r"\bCANCELL?(ED|ATION)\b|\bFINAL TSUNAMI\b")
_GOES_ON = re.compile(r"\b(REMAINS?|CONTINUES?|STILL|NOW) IN EFFECT\b|\bCONTINUES?\b")
_A_TEST = re.compile(r"^ *TEST\.\.\.|^[ .]*THIS IS (ONLY A|A TSUNAMI COMMUNICATIONS?) TEST\b", re.MULTILINE)


def read(text: str, *, key: str, subject: str = "") -> Report:
    text = "\n".join(line.rstrip() for line in re.split(r"\r{0,9}\n|\r", text.replace("\xa0", " ")))
    first_line = text.strip().partition("\n")[0]
    report = Report(key=key, title=subject or first_line or "A mail with no text", text=text)
    upper = report.text.upper()
    report = report.but(**_quake(upper))
    if "TSUNAMI" not in upper + subject.upper():
        return report
    headlines = [" ".join(headline.split()) for headline in _HEADLINE.findall(upper)]
    codes = _VTEC.findall(upper)
    # One coast's warning may end while another's goes on.
    standing = [one for one in headlines if _GOES_ON.search(one) or not _ENDED.search(one)]
    word = next((word for word in _LEVELS if re.search(f"TSUNAMI {word}(?! CENT)", " ".join(standing))), "")
    is_test = all(code[0] == "T" for code in codes) if codes else bool(_A_TEST.search(upper))
    return report.but(
        names=tuple(dict.fromkeys(_names(upper, report.happened_at, codes, is_test=is_test))),
        title=next(iter(standing or headlines), report.title),
        event="Tsunami",
        severity=_LEVELS.get(word, cap.Severity.UNKNOWN),
        level=word.capitalize(),
        status=cap.Status.TEST if is_test else cap.Status.ACTUAL,
        is_over=bool(headlines) and not standing and all(code[1] in ("CAN", "EXP") for code in codes),
    )


def _names(
    text: str, origin: datetime | None, codes: list[tuple[str, ...]], *, is_test: bool
) -> Iterator[str]:
    """A centre's bulletins on one earthquake share its origin time, or an event number."""
    prefix = "test " if is_test else ""
    yield from (f"{prefix}{centre} {number}" for _, _, centre, number in codes)
    if origin:
        centre = _CENTRE.search(text)
        yield f"{prefix}{centre[1] if centre else ''} {origin.timestamp():.0f}"


def _quake(text: str) -> dict[str, Any]:
    facts: dict[str, Any] = {"happened_at": _origin(text)}
    if magnitude := re.search(r"MAGNITUDE[\s:-]+(?:OF\s+)?(\d{1,2}\.\d)", text):
        facts |= {"magnitude": float(magnitude[1]), "event": "Earthquake"}
    if depth := re.search(rf"DEPTH[ :-]+{_NUMBER} ?(KM|MILES)", text):
        facts["depth_km"] = round(float(depth[1]) * (_KM_A_MILE if depth[2] == "MILES" else 1), 1)
    if (at := _POSITION.search(text)) and float(at[1]) <= 90 and float(at[3]) <= 180:
        facts["lat"] = float(at[1]) * (-1 if at[2] == "S" else 1)
        facts["lon"] = float(at[3]) * (-1 if at[4] == "W" else 1)
    listed = re.search(r"^ *(?:\* *LOCATION[ :-]+|LOCATION *[:-] *)(.+)", text, re.MULTILINE)
    if place := listed or re.search(r"MAGNITUDE \d\.\d OCCURRED\s([^.]{1,200})\.", text):
        facts["place"] = place[1]
    return facts


def _origin(text: str) -> datetime | None:
    if (found := _ORIGIN.search(text)) and found[4] in _ZONES:
        hour = int(found[1]) % 12 + 12 * (found[3] == "PM") if found[3] else int(found[1])
        zone = timezone(timedelta(hours=_ZONES[found[4]]))
        with suppress(ValueError):
            month = _MONTHS.split().index(found[5] or found[8]) + 1
            return datetime(int(found[9]), month, int(found[6] or found[7]), hour, int(found[2]), tzinfo=zone)
    return None
