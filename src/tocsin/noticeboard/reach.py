"""Whether a warning concerns a spot. It does if delivery would warn someone there."""

from enum import IntEnum
from functools import cached_property
from typing import Any

import shapely

from tocsin.alerts.targeting import Bulletin, Target
from tocsin.geo import shapes
from tocsin.noticeboard import outlines
from tocsin.noticeboard.atlas import Atlas
from tocsin.noticeboard.spots import Position, Spot
from tocsin.tailoring.coverage import Coverage


class Verdict(IntEnum):
    NO = 0
    MAYBE = 1  # Delivery would not warn them, but only for want of knowing where something lies.
    YES = 2


class Reach:
    def __init__(self, targets: tuple[Target, ...], atlas: Atlas, *, is_partial: bool) -> None:
        """`is_partial` says that some of the ground which the sender meant is unknown."""
        self.targets = targets
        self._atlas = atlas
        self.is_partial = is_partial or not targets or not all(targets)
        self._named = {place for target in targets for place in target.places}
        self._shapes = [shape for target in targets for shape in target.shapes]

    def verdict(self, spot: Spot) -> Verdict:
        with self._atlas.lock:
            if isinstance(spot, Position):
                is_inside = bool(self._coverage.by_home([spot.lon], [spot.lat])[0])
            else:
                is_inside = spot.pk in self._places
            if is_inside:
                return Verdict.YES
            return Verdict.MAYBE if self.is_partial or self._could_hold(spot) else Verdict.NO

    @cached_property
    def geometry(self) -> dict[str, Any] | None:
        with self._atlas.lock:
            pieces = [*self._shapes, *self._atlas.gazetteer.ground(self._named).values()]
            return outlines.around(shapes.union(pieces)) if pieces else None

    def _could_hold(self, spot: Spot) -> bool:
        atlas = self._atlas
        if isinstance(spot, Position):
            point = shapely.Point(spot.lon, spot.lat)
            return any(atlas.extent(place).intersects(point) for place in self._unmapped)
        is_mapped, extent = atlas.is_mapped(spot.pk), atlas.extent(spot.pk)
        if not is_mapped and any(shape.intersects(extent) for shape in self._shapes):
            return True
        # Within one scheme, rank tells which places hold which. Across schemes only outlines can.
        return any(
            not atlas.share_a_scheme(place, spot.pk) and atlas.extent(place).intersects(extent)
            for place in (self._unmapped if is_mapped else self._named)
        )

    @cached_property
    def _coverage(self) -> Coverage:
        return Coverage([Bulletin([], self.targets)], self._atlas.gazetteer)

    @cached_property
    def _places(self) -> set[int]:
        return self._coverage.all_places()

    @cached_property
    def _unmapped(self) -> set[int]:
        self._atlas.gazetteer.outlines(self._named)  # One query for all.
        return {place for place in self._named if not self._atlas.is_mapped(place)}
