"""What a kind of rule is: a function from a subject and keyword settings to the faults that it finds."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from tocsin.profiles.elements import Subject

__all__ = ["Fault", "Kind", "Subject"]


class Fault(NamedTuple):
    path: str
    value: str = ""  # What stands for {value} in the rule's message.


Kind = Callable[..., Iterable[Fault]]
