"""The places, read once for many visitors."""

import threading
from collections import defaultdict
from functools import cached_property, lru_cache

import shapely
from django.db.models import Max
from django.utils import timezone
from shapely.geometry.base import BaseGeometry

from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area, AreaCode
from tocsin.geo.shapes import WORLD

# A new place is noticed at once, and a changed one within this time.
_KEPT_SECONDS = 300


class Atlas:
    def __init__(self) -> None:
        self.gazetteer = Gazetteer()
        self.lock = threading.RLock()  # A prepared shape cannot be used by two threads at once.

    def is_mapped(self, place: int) -> bool:
        if self.gazetteer.outlines([place]):
            return True
        below = self.gazetteer.with_descendants([place])
        covered = self.gazetteer.with_descendants(self.gazetteer.outlines(below))
        holders = {self._parents.get(one) for one in below}
        return below - holders <= covered

    def extent(self, place: int) -> BaseGeometry:
        """Ground that is sure to hold the place: its own, else that of one above it, else all there is."""
        if self.is_mapped(place):
            return shapely.GeometryCollection(list(self.gazetteer.ground([place]).values()))
        above = self.gazetteer.outlines(self.gazetteer.with_ancestors([place]))
        return min(above.values(), key=lambda outline: outline.area, default=WORLD)

    def share_a_scheme(self, one: int, other: int) -> bool:
        return not self._schemes[one].isdisjoint(self._schemes[other])

    def holds(self, lat: float, lon: float) -> bool:
        """Whether the position lies in any known place."""
        point = shapely.Point(lon, lat)
        with self.lock:
            outlines = self.gazetteer.outlines(self.gazetteer.near(point))
            return any(outline.intersects(point) for outline in outlines.values())

    @cached_property
    def _parents(self) -> dict[int, int | None]:
        return dict(Area.objects.values_list("pk", "parent"))

    @cached_property
    def _schemes(self) -> dict[int, set[str]]:
        schemes = defaultdict(set)
        for place, scheme in AreaCode.objects.values_list("area", "folded_scheme"):
            schemes[place].add(scheme)
        return schemes


def current() -> Atlas:
    newest = Area.objects.aggregate(newest=Max("pk"))["newest"]
    return _atlas(newest, timezone.now().timestamp() // _KEPT_SECONDS)


@lru_cache(maxsize=1)
def _atlas(newest_place: int | None, period: float) -> Atlas:
    return Atlas()
