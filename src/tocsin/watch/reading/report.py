"""What one entry of a source says, whatever its format."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Annotated, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from tocsin import cap
from tocsin.alerts import timing
from tocsin.cap.writer import NOT_XML
from tocsin.errors import Problem

T = TypeVar("T")

MOST_ENTRIES = 20_000
COLOURS = {
    "green": cap.Severity.MINOR,
    "yellow": cap.Severity.MODERATE,
    "orange": cap.Severity.SEVERE,
    "red": cap.Severity.EXTREME,
}


def _within(most: int, *, one_line: bool) -> BeforeValidator:
    def tidy(value: object) -> str:
        text = NOT_XML.sub(" ", "" if value is None else str(value))
        text = " ".join(text.split()) if one_line else text.strip()
        return text if len(text) <= most else text[: most - 1] + "…"

    return BeforeValidator(tidy)


Line = Annotated[str, _within(2000, one_line=True)]
Moment = Annotated[datetime, AfterValidator(timing.usable)]


class Report(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    key: Line  # Stays the same when the entry is revised.
    names: tuple[Line, ...] = ()  # Entries that share one are about the same thing.
    corrects: tuple[Line, ...] = ()  # The names of those that it replaces.
    title: Annotated[str, _within(300, one_line=True)] = ""
    text: Annotated[str, _within(20_000, one_line=False)] = ""
    event: Line = ""
    severity: cap.Severity = cap.Severity.UNKNOWN
    level: Line = ""  # In the source's own word.
    status: cap.Status = cap.Status.ACTUAL
    is_over: bool = False  # Cancelled, deleted or past.
    is_blank: bool = False  # It tells of no hazard by itself.
    magnitude: float | None = None
    awaits_magnitude: bool = False
    depth_km: float | None = None
    place: Line = ""
    lat: Annotated[float, Field(ge=-90, le=90)] | None = None
    lon: Annotated[float, Field(ge=-180, le=180)] | None = None
    areas: tuple[cap.Area, ...] = ()  # Of an entry that only sums up its alert.
    happened_at: Moment | None = None
    issued_at: Moment | None = None
    expires_at: Moment | None = None
    web: Line = ""  # A page for people.
    link: Line = ""  # Where its CAP is.
    fault: Line = ""
    xml: bytes = Field(default=b"", exclude=True)

    @property
    def fingerprint(self) -> str:
        return digest(self.model_dump_json().encode() + self.xml)

    def but(self, **changes: object) -> "Report":
        return Report.model_validate(dict(self) | changes)


def digest(content: str | bytes) -> str:
    return hashlib.sha256(
        content.encode(errors="replace") if isinstance(content, str) else content
    ).hexdigest()


def refused(key: str, cause: str, title: str = "") -> Report:
    return Report(key=key, title=title or "An entry that cannot be read", fault=cause, is_blank=True)


def each(
    entries: Sequence[T], read: Callable[[T], Iterable[Report]], key_of: Callable[[T], str]
) -> list[Report]:
    """An entry that cannot be read becomes a report of its fault, and the others are still read."""
    if len(entries) > MOST_ENTRIES:
        raise Problem(f"The feed has over {MOST_ENTRIES:,} entries, which is the limit.")
    reports: list[Report] = []
    for entry in entries:
        try:
            reports += read(entry)
        except Exception as error:
            reports.append(refused(key_of(entry), cause_of(error)))
    return reports


def cause_of(error: Exception) -> str:
    if isinstance(error, ValidationError):
        return " ".join(
            f"Its {'.'.join(map(str, e['loc'])) or 'form'} is wrong: {e['msg']}." for e in error.errors()
        )
    if isinstance(error, cap.CapError):
        faults = [finding.message for finding in error.findings if finding.level is cap.Level.ERROR]
        return " ".join(faults[:2]) + (" It has further faults." if faults[2:] else "")
    return str(error) if isinstance(error, Problem) else f"It is malformed: {error}."
