"""Collects findings, and folds a flood of like ones into a count."""

from collections.abc import Iterator
from enum import Enum, auto
from typing import TYPE_CHECKING, TypeAlias

from tocsin.cap.findings import CapError, Finding, Level
from tocsin.cap.schema import REPEATING

if TYPE_CHECKING:
    from lxml.etree import _Element

Element: TypeAlias = "_Element"
Place: TypeAlias = "_Element | str"

LISTED_PER_CODE = 20
_QUOTED_CHARACTERS = 60


class _Outcome(Enum):
    NOTED = auto()
    REPAIRED = auto()
    REFUSED = auto()


class Report:
    def __init__(self) -> None:
        self.refused = False
        self.count = 0
        self._listed: list[tuple[_Outcome, Finding]] = []
        self._counts: dict[tuple[_Outcome, Level, str], int] = {}

    def note(self, level: Level, code: str, place: Place, message: str) -> None:
        """A rule is broken and the alert stays as it is."""
        self._add(_Outcome.NOTED, level, code, place, message)

    def repair(self, code: str, place: Place, message: str, level: Level = Level.ERROR) -> None:
        """What was read differs from what was written."""
        self._add(_Outcome.REPAIRED, level, code, place, message)

    def refuse(self, code: str, place: Place, message: str) -> None:
        """The alert is unusable. Work goes on, so that its author learns of every fault at once."""
        self.refused = True
        self._add(_Outcome.REFUSED, Level.ERROR, code, place, message)

    def findings(self) -> tuple[Finding, ...]:
        """The causes of a refusal come first."""
        entries = sorted(self._entries(), key=lambda entry: entry[0] is not _Outcome.REFUSED)
        return tuple(finding for _, finding in entries)

    def repairs(self) -> tuple[Finding, ...]:
        return tuple(finding for outcome, finding in self._entries() if outcome is _Outcome.REPAIRED)

    def is_full(self, code: str) -> bool:
        """Whether further repairs of this error are only counted."""
        return self._counts.get((_Outcome.REPAIRED, Level.ERROR, code), 0) >= LISTED_PER_CODE

    def raise_if_refused(self) -> None:
        if self.refused:
            raise CapError(self.findings())

    def _add(self, outcome: _Outcome, level: Level, code: str, place: Place, message: str) -> None:
        key = (outcome, level, code)
        self.count += 1
        self._counts[key] = count = self._counts.get(key, 0) + 1
        if count <= LISTED_PER_CODE:
            path = place if isinstance(place, str) else path_of(place)
            self._listed.append((outcome, Finding(level, code, path, message)))

    def _entries(self) -> Iterator[tuple[_Outcome, Finding]]:
        yield from self._listed
        for (outcome, level, code), count in self._counts.items():
            if count > LISTED_PER_CODE:
                message = f"{count - LISTED_PER_CODE:,} more of this kind are not listed. Mend them likewise."
                yield outcome, Finding(level, code, "/alert", message)


def refusal(code: str, message: str, path: str = "/") -> CapError:
    return CapError([Finding(Level.ERROR, code, path, message)])


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def namespace_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[0][1:]


def path_of(element: Element) -> str:
    name = local_name(element)
    parent = element.getparent()
    if parent is None:
        return f"/{name}"
    position = 1 + len(list(element.itersiblings(str(element.tag), preceding=True)))
    return f"{path_of(parent)}/{name}" + (f"[{position}]" if name in REPEATING or position > 1 else "")


def quoted(text: str) -> str:
    """The start of a value, on one line and safe to print."""
    start = "".join(c if c.isprintable() else " " for c in text[:_QUOTED_CHARACTERS])
    return f'"{start}..."' if len(text) > _QUOTED_CHARACTERS else f'"{start}"'
