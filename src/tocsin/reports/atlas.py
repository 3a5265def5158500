"""The areas as a tree with its census, read once for one report."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

import numpy as np
from shapely.geometry.base import BaseGeometry

from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area
from tocsin.geo import relations, shapes
from tocsin.geo.plane import Plane

# As many as a map and a table can show at a glance.
_AT_A_GLANCE = 60


class Atlas:
    def __init__(self) -> None:
        self.gazetteer = Gazetteer()
        self.names: dict[int, str] = {}
        self.parents: dict[int, int | None] = {}
        self.children: dict[int | None, list[int]] = defaultdict(list)
        self.census: dict[int, int] = {}
        self._drawn: set[int] = set()
        rows = Area.objects.order_by("name", "pk").values_list("pk", "name", "parent", "population", "west")
        for place, name, parent, population, west in rows:
            self.names[place], self.parents[place] = name, parent
            self.children[parent].append(place)
            if population is not None:
                self.census[place] = population
            if west is not None:
                self._drawn.add(place)
        self.population = cache(self._population)
        self.line = cache(self._line)

    def listed(self, within: int | None, *, smallest: bool = False) -> list[int]:
        """Areas that share the ground between them: the smallest, or the smallest that can be taken in."""
        level = self.children[within] or ([within] if within else [])
        while True:
            finer = [part for place in level for part in self._parts(place, smallest)]
            if finer == level or (len(finer) > _AT_A_GLANCE and len(level) > 1 and not smallest):
                return level
            level = finer

    def ground(self, places: Iterable[int]) -> BaseGeometry:
        """An area with no outline, such as a village, is taken to be all of the one that it lies in."""
        drawn = (next((p for p in self.line(place) if p in self._drawn), place) for place in places)
        return shapes.union(self.gazetteer.ground(drawn).values())

    def locator(self, among: Collection[int] | None = None) -> "Locator":
        return Locator(self.gazetteer.outlines(self._drawn if among is None else among))

    def _parts(self, place: int, even_undrawn: bool) -> list[int]:
        parts = self.children[place]
        can_be_seen = place not in self._drawn or any(map(self._has_outline_within, parts))
        return parts if parts and (even_undrawn or can_be_seen) else [place]

    def _has_outline_within(self, place: int) -> bool:
        return place in self._drawn or any(map(self._has_outline_within, self.children[place]))

    def _population(self, place: int) -> int | None:
        if place in self.census:
            return self.census[place]
        known = [people for child in self.children[place] if (people := self.population(child)) is not None]
        return sum(known) if known else None

    def _line(self, place: int | None) -> tuple[int, ...]:
        """The area, then each one that it lies in."""
        return (place, *self.line(self.parents[place])) if place in self.parents else ()


class Locator:
    def __init__(self, outlines: dict[int, BaseGeometry]) -> None:
        self._places = sorted(outlines, key=lambda place: (outlines[place].area, place))
        self._ground = relations.Ground([outlines[place] for place in self._places])

    def __call__(self, lons: Sequence[float | None], lats: Sequence[float | None]) -> list[int | None]:
        """The smallest area that holds each position."""
        nowhere = len(self._places)
        best = [nowhere] * len(lats)
        for shape, at in self._ground.hits(np.array(lons, dtype=float), np.array(lats, dtype=float)):
            best[at] = min(best[at], shape)
        return [None if rank == nowhere else self._places[rank] for rank in best]


def middle_and_width(ground: BaseGeometry) -> tuple[float, float, float]:
    """A latitude, a longitude and kilometres."""
    west, south, east, north = Plane(ground).flat(ground).bounds
    middle = ground.representative_point()
    return middle.y, middle.x, max(east - west, north - south)
