"""Times as CAP writes them, and as people do."""

import re
from datetime import MINYEAR, UTC, datetime, timedelta, timezone, tzinfo

from tocsin.cap.context import Context, DateOrder
from tocsin.cap.findings import Level
from tocsin.cap.report import quoted
from tocsin.cap.schema import XML_SPACE, Field

_LARGEST_OFFSET = timedelta(hours=14)
_OFFSET = r"[-+](?:(?:0\d|1[0-3]):[0-5]\d|14:00)"
_DATE_AND_TIME = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d"
_CAP_TIME = re.compile(_DATE_AND_TIME + _OFFSET, re.ASCII)
_XSD_TIME = re.compile(rf"{_DATE_AND_TIME}(?:\.\d+)?(?:Z|{_OFFSET})?", re.ASCII)
_LOOSE_TIME = re.compile(
    r"""(?P<first>\d{4}|\d\d?) [-/.] (?P<second>\d\d?) [-/.] (?P<third>\d{4}|\d\d?) (?:\s?T\s?|,?\s+)
    (?P<hour>\d\d?) : (?P<minute>\d\d) (?: :(?P<seconds>\d\d) (?:[.,]\d+)? )? \s* (?P<half>[AP]M)? \s*
    (?P<utc>Z|UTC|GMT)? (?: (?P<sign>[-+\u2212]) \s? (?P<hours>\d\d?) (?: :?(?P<minutes>[0-5]\d) )? )?""",
    re.VERBOSE | re.IGNORECASE,
)
# ISO 8601 without separators, as in 20180521T203040.
_COMPACT = re.compile(r"^((?:19|2\d)\d\d)([01]\d)(\d\d)[T-](\d\d)(\d\d)(\d\d)(?!\d)")
_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
# As in 31 Jan 2030, 31-Jan-2030 and January 31, 2030.
_NAMED_MONTH = re.compile(
    r"(?:(\d\d?)[- ]([a-z]{3,9})|([a-z]{3,9})\.? (\d\d?))\.?,?[- ](\d{4})\b", re.IGNORECASE
)
_LONGEST = 80
_FORM = "Write it like 2030-01-31T18:30:00+05:30, with -00:00 for UTC."


class UnclearTime(ValueError):
    """Its text completes a sentence that starts with the time."""


class UnclearZone(UnclearTime):
    """The date and the time of day are sound."""


def format_time(moment: datetime, timespec: str = "seconds") -> str:
    if _is_unwritable(moment.utcoffset()):
        moment = moment.astimezone(UTC)
    return moment.isoformat(timespec=timespec).replace("+00:00", "-00:00")


def _is_unwritable(offset: timedelta | None) -> bool:
    """As a zone's is before it had a standard time."""
    return bool(offset and (offset.seconds % 60 or abs(offset) > _LARGEST_OFFSET))


def exact_time(text: str) -> datetime | None:
    """The time, if it is written just as CAP 1.2 asks."""
    try:
        return datetime.fromisoformat(text) if _CAP_TIME.fullmatch(text) else None
    except ValueError:
        return None


def read_time(raw: str, field: Field, context: Context) -> datetime | None:
    text = raw.strip(XML_SPACE)
    if moment := exact_time(text):
        return moment
    fits_schema = (_CAP_TIME if context.version == "1.2" else _XSD_TIME).fullmatch(text)
    try:
        moment = loose_time(text, context.timezone, context.date_order)
    except UnclearTime as fault:
        code = "time-zone" if fits_schema and isinstance(fault, UnclearZone) else "schema-time"
        context.refuse(code, f"The time {quoted(text)} {fault}. {_FORM}")
        return None
    message = f"The time {quoted(text)} was read as {format_time(moment)}. Write it that way."
    if fits_schema:
        context.repair("time-form", message, Level.WARNING)
    else:
        context.repair("schema-time", message)
    return moment


def loose_time(text: str, zone: tzinfo | None, date_order: DateOrder | None) -> datetime:
    """To the whole second, which is all that CAP 1.2 can hold."""
    text = _COMPACT.sub(r"\1-\2-\3T\4:\5:\6", _with_numbered_month(text.strip()))
    parts = _LOOSE_TIME.fullmatch(text) if len(text) <= _LONGEST else None
    if not parts:
        raise UnclearTime("is not a date with a time of day")
    date = _date(parts, date_order)
    try:
        local = _on_the_clock(date, parts)
    except (ValueError, OverflowError) as error:
        raise UnclearTime("does not exist") from error
    offset = _offset(parts, local, zone)
    if local.year == MINYEAR and _is_unwritable(offset):
        raise UnclearTime("is before the calendar begins")
    return local.replace(tzinfo=timezone(offset))


def _with_numbered_month(text: str) -> str:
    if found := _NAMED_MONTH.match(text):
        day, name = found[1] or found[4], (found[2] or found[3]).lower()
        for number, month in enumerate(_MONTHS, 1):
            if month.startswith(name):
                return f"{found[5]}-{number}-{day}{text[found.end() :]}"
    return text


def _date(parts: re.Match[str], order: DateOrder | None) -> tuple[int, int, int]:
    first, second, third = int(parts["first"]), int(parts["second"]), int(parts["third"])
    if len(parts["first"]) == 4:
        return first, second, third
    if len(parts["third"]) != 4:
        raise UnclearTime("has no four-digit year")
    if order is None and first != second and max(first, second) <= 12:
        raise UnclearTime("could have the day or the month first, and no date order is stated")
    day_first = order == "DMY" if order else first > 12
    return (third, second, first) if day_first else (third, first, second)


def _on_the_clock(date: tuple[int, int, int], parts: re.Match[str]) -> datetime:
    hour, minute, second = int(parts["hour"]), int(parts["minute"]), int(parts["seconds"] or 0)
    if half := parts["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if half.upper() == "PM" else 0)
    if (hour, minute, second) == (24, 0, 0):
        return datetime(*date, tzinfo=UTC) + timedelta(days=1)
    return datetime(*date, hour, minute, second, tzinfo=UTC)


def _offset(parts: re.Match[str], local: datetime, zone: tzinfo | None) -> timedelta:
    if parts["sign"]:
        offset = timedelta(hours=int(parts["hours"]), minutes=int(parts["minutes"] or 0))
        if offset > _LARGEST_OFFSET:
            raise UnclearTime("has an offset of more than 14 hours")
        if offset and parts["utc"] in ("Z", "z"):
            raise UnclearTime("has both Z and an offset")
        return offset if parts["sign"] == "+" else -offset
    if parts["utc"]:
        return timedelta(0)
    if zone is None:
        raise UnclearZone("has no time zone, and none is stated")
    earlier, later = (local.replace(tzinfo=zone, fold=fold).utcoffset() for fold in (0, 1))
    if earlier is None or earlier != later:
        raise UnclearZone(f"has no time zone, and falls in the hour when clocks change in {zone}")
    return earlier
