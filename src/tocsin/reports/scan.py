"""A space-time scan: which circles hold more recent events than their past explains. It has no database."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tocsin.geo.relations import KM_PER_DEGREE

RADII_KM = (10, 25, 60)
WINDOWS_HOURS = (6, 24, 72)
BASELINE_HOURS = 90 * 24
LEAST_HISTORY_HOURS = 28 * 24
LEAST_EVENTS = 4
# Divided by the events of an average day, so that a busy hub does not raise more alarms than a quiet one.
CHANCE = 0.00005

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Find:
    members: frozenset[int]  # By their positions among the events.
    kind: str  # Empty for several.
    lat: float
    lon: float
    radius_km: float
    hours: float
    expected: float
    chance: float


def scan(ages: Numbers, lats: Numbers, lons: Numbers, kinds: Sequence[str], history: float) -> list[Find]:
    """The least likely first, and no two with an event in common. `ages` and `history` are in hours."""
    if history < LEAST_HISTORY_HOURS:
        return []
    span, named = min(history, BASELINE_HOURS), np.asarray(kinds)
    known = ages <= span
    threshold = CHANCE / max(1, known.sum() * 24 / span)
    finds = []
    while best := min(_candidates(ages, lats, lons, named, known, span), key=_rank, default=None):
        if best.chance >= threshold:
            break
        finds.append(best)
        # Left in, one cluster would make the day look busy everywhere, and so hide another.
        known[list(best.members)] = False
    return finds


def distances_km(lats: Numbers, lons: Numbers, lat: float, lon: float) -> Numbers:
    across = ((lons - lon + 180) % 360 - 180) * math.cos(math.radians(lat))
    return np.asarray(np.hypot(across, lats - lat) * KM_PER_DEGREE)


def _rank(find: Find) -> tuple[float, ...]:
    return find.chance, find.radius_km, find.hours


def _candidates(
    ages: Numbers,
    lats: Numbers,
    lons: Numbers,
    kinds: NDArray[np.str_],
    known: NDArray[np.bool_],
    span: float,
) -> Iterator[Find]:
    latest = np.flatnonzero(known & (ages <= WINDOWS_HOURS[0])).tolist()
    # Of those of one kind within a few kilometres of each other, one will do as a centre.
    for centre in {(round(lats[n] * 25), round(lons[n] * 25), kinds[n]): n for n in latest}.values():
        lat, lon, kind = float(lats[centre]), float(lons[centre]), str(kinds[centre])
        km, alike = distances_km(lats, lons, lat, lon), kinds == kind
        for members, *figures in _cylinders(km[known], ages[known], alike[known], span):
            found = np.flatnonzero(known)[members]
            yield Find(frozenset(found.tolist()), kind if alike[found].all() else "", lat, lon, *figures)


def _cylinders(
    km: Numbers, ages: Numbers, alike: NDArray[np.bool_], span: float
) -> Iterator[tuple[NDArray[np.bool_], float, float, float, float]]:
    """Each circle in each window, for events of any kind and then of the centre's own."""
    windows = {hours: ages <= hours for hours in WINDOWS_HOURS}
    for radius in RADII_KM:
        inside = km <= radius
        for hours, recent in windows.items():
            share = hours / span
            for here, elsewhere in ((inside, ~inside), (inside & alike, ~inside & alike)):
                if (count := int(np.count_nonzero(here & recent))) < LEAST_EVENTS:
                    break
                # On a day that is busy everywhere, more is to be expected here too.
                share = max(share, _bustle(elsewhere, recent))
                ever = int(np.count_nonzero(here))
                expected = (ever - count) * share / (1 - share)
                yield here & recent, radius, hours, expected, _at_least(count, ever, share)


def _bustle(elsewhere: NDArray[np.bool_], recent: NDArray[np.bool_]) -> float:
    """The share of those events that are recent, with one standard error added, since they may be few."""
    count = int(np.count_nonzero(elsewhere & recent))
    allowed = count + math.sqrt(count)
    return allowed / (int(np.count_nonzero(elsewhere)) - count + allowed + 1)


def _at_least(count: int, tries: int, share: float) -> float:
    """The binomial chance that so many of a circle's events would fall in the window."""
    if count <= tries * share:
        return 1.0
    ways = math.lgamma(tries + 1) - math.lgamma(count + 1) - math.lgamma(tries - count + 1)
    term, total = math.exp(ways + count * math.log(share) + (tries - count) * math.log1p(-share)), 0.0
    for hits in range(count, tries + 1):
        total += term
        term *= (tries - hits) / (hits + 1) * share / (1 - share)
        if term <= total * 1e-9:
            break
    return total
