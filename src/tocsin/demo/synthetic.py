"""Made-up hazards, for the demo's history and for measuring outlooks. They describe nothing real."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from tocsin.reports import scan
from tocsin.reports.analogues import Past, Start

_SPREADS, _STRAYS = 0.75, 0.15


class Site(NamedTuple):
    place: int
    lat: float
    lon: float


class Hazard:
    """With a pattern, each site has its own usual size and its own two neighbours to which events spread."""

    def __init__(
        self, sites: Sequence[Site], random: Random, usual: float, *, has_pattern: bool = True
    ) -> None:
        self._random, self._usual, self._has_pattern = random, usual, has_pattern
        lats, lons = np.array([(site.lat, site.lon) for site in sites]).T
        self._near = {
            site: [sites[n].place for n in np.argsort(scan.distances_km(lats, lons, site.lat, site.lon))[1:5]]
            for site in sites
        }
        self._habits = {site: self._habit(site) for site in sites}

    def at(self, site: Site) -> Past:
        random = self._random
        size, onward = self._habits[site] if self._has_pattern else self._habit(site)
        spread = (p for p in self._near[site] if random.random() < (_SPREADS if p in onward else _STRAYS))
        start = Start(site.lat + random.gauss(0, 0.02), site.lon + random.gauss(0, 0.02), place=site.place)
        return Past(start, frozenset([site.place, *spread]), round(size * random.lognormvariate(0, 0.25), 1))

    def _habit(self, site: Site) -> tuple[float, list[int]]:
        near = self._near[site]
        return self._usual * self._random.lognormvariate(0, 0.5), self._random.sample(near, min(2, len(near)))
