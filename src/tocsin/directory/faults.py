"""How a file that breaks rules is refused."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Self

from tocsin.errors import Problem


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
        super().__init__("\n".join([*faults, f"Nothing was changed. {advice}".strip()]))
        self.faults = list(faults)


@contextmanager
def blaming(key: str) -> Iterator[None]:
    """Turns a problem with a value into a fault of its key."""
    try:
        yield
    except Problem as problem:
        raise BreaksRules([Fault(key, str(problem))]) from None


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
