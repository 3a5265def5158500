"""How a file that breaks rules is refused."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Self

from tocsin.errors import Problem

MOST_BAD_ROWS = 1_000_000
_MOST_LINES = 1000


class Fault(str):
    """One line of a refusal. It keeps its key and cause apart too, so that a form can show it by a field."""

    key: str
    cause: str

    def __new__(cls, key: str, cause: str, *, line: str = "") -> Self:
        fault = super().__new__(cls, line or f"{key}: {cause}")
        fault.key, fault.cause = key, cause
        return fault


class BreaksRules(Problem):
    """The file was read, but some of what it says is wrong. Each fault names its place."""

    def __init__(self, faults: Sequence[str], *, advice: str = "") -> None:
        super().__init__("\n".join([*abridged(faults), f"Nothing was changed. {advice}".strip()]))
        self.faults = list(faults)


class BadRow(str):
    """The line about a row or a feature. It keeps the number, so that the row can be handed back."""

    number: int
    cause: str

    def __new__(cls, number: int, cause: str, line: str) -> Self:
        fault = super().__new__(cls, line)
        fault.number, fault.cause = number, cause
        return fault


class BadRows(list[str]):
    def __init__(self, *, noun: str = "Row") -> None:
        self._noun = noun

    def add(self, number: int, cause: str) -> None:
        if len(self) == MOST_BAD_ROWS:
            raise BreaksRules(self, advice=f"The check was given up after {counted(len(self), 'bad row')}.")
        self.append(BadRow(number, cause, f"{self._noun} {number}: {cause}"))

    def refusal(self, remarks: Sequence[str]) -> BreaksRules:
        advice = f"Mend {counted(len(self), 'bad row')}, or import the rest with --skip-bad."
        return BreaksRules([*remarks, *self], advice=advice)


def by_row(faults: Iterable[str]) -> dict[int, str]:
    causes: dict[int, str] = {}
    for fault in faults:
        if isinstance(fault, BadRow):
            causes[fault.number] = f"{causes.get(fault.number, '')} {fault.cause}".lstrip()
    return causes


def abridged(lines: Sequence[str], at_most: int = _MOST_LINES) -> list[str]:
    more = len(lines) - at_most
    return [*lines[:at_most], *([f"There are {more:,} more."] if more > 0 else [])]


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Turns a problem with a value into a fault of its key."""
    try:
        yield
    except Problem as problem:
        raise BreaksRules([Fault(key, str(problem))]) from None


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
