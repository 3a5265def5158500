"""Positions, and a packed row of them."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from typing import NamedTuple, cast, overload


class Point(NamedTuple):
    lat: float
    lon: float


class Packed(Sequence[Point]):
    """Stands for a tuple of points. It takes an eighth of the memory, and no time to collect."""

    __slots__ = ("_numbers",)

    def __init__(self, numbers: Iterable[float]) -> None:
        self._numbers = array("d", numbers)

    def __len__(self) -> int:
        return len(self._numbers) // 2

    def __iter__(self) -> Iterator[Point]:
        numbers = iter(self._numbers)
        # Point() would run Python code for each of what may be 40,000 points.
        return map(tuple.__new__, repeat(Point), zip(numbers, numbers, strict=True))

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Point, ...]: ...
    def __getitem__(self, index: int | slice) -> Point | tuple[Point, ...]:
        if isinstance(index, slice):
            return tuple(map(self.__getitem__, range(len(self))[index]))
        return Point(self._numbers[2 * index], self._numbers[2 * index + 1])

    def __eq__(self, other: object) -> bool:
        return self._numbers == other._numbers if isinstance(other, Packed) else tuple(self) == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))


def numbers_of(points: Sequence[Point]) -> "memoryview[float]":
    """Latitude and longitude in turn."""
    numbers = points._numbers if isinstance(points, Packed) else array("d", chain.from_iterable(points))
    return cast("memoryview[float]", memoryview(numbers).toreadonly())
