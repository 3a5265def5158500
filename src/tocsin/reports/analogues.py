"""Guessing an event's areas and size from the most similar past ones. It has no database."""

import math
import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tocsin.reports.scan import distances_km

LEAST_TO_GUESS = 5
LEAST_TESTS = 5
LEAST_CASES = LEAST_TO_GUESS + LEAST_TESTS
_MOST_TESTS = 100


@dataclass(frozen=True)
class Start:
    """What is known when an event begins."""

    lat: float | None = None
    lon: float | None = None
    magnitude: float | None = None
    place: int | None = None  # The smallest area that holds the position.


@dataclass(frozen=True)
class Past:
    start: Start
    places: frozenset[int]
    size: float | None
    key: int = 0


@dataclass(frozen=True)
class Guess:
    like: Sequence[Past]
    shares: dict[int, float]  # In what share of them each area was affected; the most often first.
    likely: frozenset[int]
    size: float | None


@dataclass(frozen=True)
class Errors:
    """The mean of a back-test's errors, beside that of a naive guess."""

    tests: int
    outlook: float
    naive: float

    @property
    def is_better(self) -> bool:
        return self.outlook < self.naive


def guess(start: Start, history: Sequence[Past]) -> Guess:
    """From the nearest of the past, which is oldest first. Of equals, the later are taken."""
    nearest = np.argsort(_unlikeness(start, history)[::-1], kind="stable")
    return _from([history[-1 - n] for n in nearest[: max(3, round(math.sqrt(len(history))))]])


def naive(start: Start, history: Sequence[Past]) -> Guess:
    """The usual size, in just the area where it began or, with none, in the usual areas."""
    usual = _from(history)
    return Guess(history, usual.shares, frozenset([start.place]) if start.place else usual.likely, usual.size)


def back_test(history: Sequence[Past]) -> tuple[Errors | None, Errors | None]:
    """For areas, then for size. Each case is guessed from those before it alone."""
    areas, sizes = [], []
    for n in range(max(LEAST_TO_GUESS, len(history) - _MOST_TESTS), len(history)):
        case = history[n]
        guesses = guess(case.start, history[:n]), naive(case.start, history[:n])
        if case.places:
            areas.append([len(g.likely ^ case.places) / len(g.likely | case.places) for g in guesses])
        if case.size is not None and None not in (g.size for g in guesses):
            sizes.append([abs((g.size or 0) - case.size) for g in guesses])
    return _means(areas), _means(sizes)


def _from(like: Sequence[Past]) -> Guess:
    struck = Counter(place for case in like for place in case.places)
    placed = sum(bool(case.places) for case in like)
    shares = {place: times / placed for place, times in struck.most_common()}
    least = min(0.5, max(shares.values(), default=0))
    sizes = [case.size for case in like if case.size is not None]
    likely = frozenset(place for place, share in shares.items() if share >= least)
    return Guess(like, shares, likely, statistics.median(sizes) if sizes else None)


def _unlikeness(start: Start, history: Sequence[Past]) -> np.ndarray:
    """Distance and difference of magnitude, each as a multiple of its median. Unknown counts as 1."""
    known = [(case.start.lat, case.start.lon, case.start.magnitude) for case in history]
    lats, lons, magnitudes = np.array(known, dtype=float).T
    gaps = []
    if start.lat is not None and start.lon is not None:
        gaps.append(distances_km(lats, lons, start.lat, start.lon))
    if start.magnitude is not None:
        gaps.append(np.abs(magnitudes - start.magnitude))
    total = np.zeros(len(history))
    for gap in gaps:
        if not np.isnan(gap).all():
            total += np.nan_to_num(gap / (np.nanmedian(gap) or 1), nan=1) ** 2
    return total


def _means(pairs: list[list[float]]) -> Errors | None:
    if len(pairs) < LEAST_TESTS:
        return None
    outlook, simple = map(statistics.fmean, zip(*pairs, strict=True))
    return Errors(len(pairs), outlook, simple)
