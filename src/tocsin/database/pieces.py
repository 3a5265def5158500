"""Long lists a piece at a time: a query takes only so many parameters, and a writer must let others in."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def in_pieces(values: Iterable[T], size: int) -> Iterator[list[T]]:
    """As `itertools.batched`, which Python 3.11 lacks."""
    rest = iter(values)
    while piece := list(islice(rest, size)):
        yield piece
