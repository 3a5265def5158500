"""Which area each point speaks for."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np

from tocsin.alerts.authority import Remit
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Area
from tocsin.forecasts.nearest import NOWHERE, nearest
from tocsin.forecasts.points import Point

FURTHEST_KM = 200


@dataclass
class Placement:
    """Every point is in exactly one of the three."""

    by_area: dict[int, list[Point]] = field(default_factory=lambda: defaultdict(list))
    too_far: list[Point] = field(default_factory=list)
    elsewhere: list[Point] = field(default_factory=list)  # They belong to areas of other agencies.


class Atlas:
    """The smallest areas that have an outline, and those above them. Keep one for one task only."""

    def __init__(self) -> None:
        self.gazetteer = Gazetteer()
        self._parents = dict(Area.objects.values_list("pk", "parent_id"))

    def place(
        self, points: Sequence[Point], agency: Agency, *, within_km: float, depth: int | None
    ) -> Placement:
        """A point goes to its own area first, so a neighbour's wave is never laid on the agency's coast."""
        remit, placement = Remit(agency, self.gazetteer), Placement()

        @cache
        def warned_as(smallest: int) -> int | None:
            line = self._line(smallest)
            from_the_level = line[-1:] if depth is None else line[depth:] or line[-1:]
            return next((area for area in from_the_level if remit.has_place(area)), None)

        for point, smallest in zip(points, self._locate(points, within_km), strict=True):
            if smallest is None:
                placement.too_far.append(point)
            elif (area := warned_as(smallest)) is None:
                placement.elsewhere.append(point)
            else:
                placement.by_area[area].append(point)
        return placement

    def swapped(self, points: Sequence[Point]) -> list[Point]:
        """Those that are far from every area, but would be near one with their coordinates exchanged."""
        turned = [point._replace(lat=point.lon, lon=point.lat) for point in points]
        pairs = [(point, other) for point, other in zip(points, turned, strict=True) if abs(other.lat) <= 90]
        areas = self._locate([other for _, other in pairs], FURTHEST_KM)
        suspects = [point for (point, _), area in zip(pairs, areas, strict=True) if area is not None]
        return [
            p for p, area in zip(suspects, self._locate(suspects, FURTHEST_KM), strict=True) if area is None
        ]

    def coarser_levels(self) -> dict[int, list[str]]:
        """By depth from the top, finest first: the names of the areas that hold smaller ones."""
        levels = defaultdict(set)
        for smallest in self._smallest:
            for depth, area in enumerate(self._line(smallest)[:-1]):
                levels[depth].add(area)
        names = dict(Area.objects.values_list("pk", "name"))
        return {
            depth: sorted(names[area] for area in levels[depth]) for depth in sorted(levels, reverse=True)
        }

    @cached_property
    def _smallest(self) -> list[int]:
        drawn = set(Area.objects.exclude(west=None).values_list("pk", flat=True))
        return sorted(drawn - {above for area in drawn for above in self._line(area)[:-1]})

    def _line(self, area: int) -> list[int]:
        """From the top down to the area itself."""
        parent = self._parents.get(area)
        return [*(self._line(parent) if parent else ()), area]

    def _locate(self, points: Sequence[Point], within_km: float) -> list[int | None]:
        outlines = self.gazetteer.outlines(self._smallest)
        areas = sorted(outlines)
        lats, lons = np.array([(point.lat, point.lon) for point in points], dtype=float).reshape(-1, 2).T
        found = nearest([outlines[area] for area in areas], lats, lons, float(within_km))
        return [None if index == NOWHERE else areas[index] for index in found]
