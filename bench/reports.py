"""How often clusters and outlooks are right, on seeded synthetic data: python -m bench.reports"""

import statistics
from random import Random

import numpy as np

from tocsin.demo.synthetic import Hazard, Site
from tocsin.reports import analogues, scan

KINDS = ("flood", "landslide", "fire", "animal")
_YEAR = 365 * 24
_TOWNS = 40


def noise(seed: int, a_day: float, hours: float, *, weather: bool = False):
    """Times, latitudes, longitudes and kinds of unrelated events, around towns of very unequal size.

    With weather, each day is busier or quieter everywhere at once.
    """
    random = np.random.default_rng(seed)
    days = int(hours / 24)
    counts = random.poisson(a_day * (random.gamma(1, 1, days) if weather else np.ones(days)))
    times = np.sort((np.repeat(np.arange(days), counts) + random.random(counts.sum())) * 24)
    sizes = 1 / np.arange(1, _TOWNS + 1)
    towns = random.uniform((6, 80), (10, 82), (_TOWNS, 2))[
        random.choice(_TOWNS, len(times), p=sizes / sizes.sum())
    ]
    lats, lons = (towns + random.normal(0, 0.05, towns.shape)).T
    return times, lats, lons, random.choice(KINDS, len(times), p=(0.5, 0.25, 0.15, 0.1))


def scan_at(now: float, times, lats, lons, kinds) -> list[set[int]]:
    known = np.flatnonzero((times <= now) & (times >= now - scan.BASELINE_HOURS))
    finds = scan.scan(now - times[known], lats[known], lons[known], kinds[known], now)
    return [set(known[list(find.members)].tolist()) for find in finds]


def false_alarms(seed: int, a_day: float, years: float, *, weather: bool = False) -> int:
    """It scans after every event. As in the hub, a find that shares an event with a cluster joins it."""
    events, raised, alarms = (
        noise(seed, a_day, scan.BASELINE_HOURS + years * _YEAR, weather=weather),
        set(),
        0,
    )
    for now in events[0][events[0] > scan.BASELINE_HOURS]:
        for members in scan_at(now, *events):
            alarms += raised.isdisjoint(members)
            raised |= members
    return alarms


def finds_planted(seed: int, a_day: float, size: int) -> bool:
    """So many events of one kind in 12 hours, spread by about 5 km, where some earlier event was."""
    times, lats, lons, kinds = noise(seed, a_day, scan.BASELINE_HOURS)
    random, now = np.random.default_rng([seed, size]), scan.BASELINE_HOURS
    like = random.integers(len(times))
    planted = (
        np.append(now - random.uniform(0, 12, size - 1), now),
        *(random.normal(degrees[like], 0.045, size) for degrees in (lats, lons)),
        [kinds[like]] * size,
    )
    events = map(np.concatenate, zip((times, lats, lons, kinds), planted, strict=True))
    return any(sum(n >= len(times) for n in members) > size / 2 for members in scan_at(now, *events))


def outlook_errors(seed: int, cases: int, *, has_pattern: bool):
    random = Random(seed)
    sites = [Site(n + 1, random.uniform(6, 9), random.uniform(80, 82)) for n in range(12)]
    hazard = Hazard(sites, random, 1.5, has_pattern=has_pattern)
    return analogues.back_test([hazard.at(random.choice(sites)) for _ in range(cases)])


def main() -> None:
    print("Clusters. False alarms a year on steady noise and with weather; planted clusters found, of 200.")
    for a_day, years in ((1, 30), (5, 10)):
        rates = [
            sum(false_alarms(seed, a_day, 1, weather=w) for seed in range(years)) / years for w in (0, 1)
        ]
        found = {n: sum(finds_planted(seed, a_day, n) for seed in range(200)) / 2 for n in (4, 6, 10)}
        shown = ", ".join(f"of {n} events {share:.0f}%" for n, share in found.items())
        print(
            f"{a_day:>3} events a day, {years} years: {rates[0]:.2f} and {rates[1]:.2f}; {shown}", flush=True
        )
    print("Outlooks. The mean back-tested error over 30 histories, and the naive guess's in brackets.")
    for has_pattern, cases in ((True, 20), (True, 60), (True, 200), (False, 200)):
        runs = [outlook_errors(seed, cases, has_pattern=has_pattern) for seed in range(30)]
        areas, size = (
            [statistics.fmean(getattr(run[part], name) for run in runs) for name in ("outlook", "naive")]
            for part in (0, 1)
        )
        kind = "with a pattern" if has_pattern else "with none"
        errors = f"areas {areas[0]:.0%} ({areas[1]:.0%}), size {size[0]:.2f} ({size[1]:.2f}) m"
        print(f"{cases:>4} cases {kind}: {errors}")


if __name__ == "__main__":
    main()
