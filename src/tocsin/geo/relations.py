"""How shapes, places and homes lie to one another."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

KM_PER_DEGREE = 111.2

# Up to this many shapes, testing each against every home is quicker than building an index.
_FEW_SHAPES = 8
# From this many homes to a shape, sorting them is quicker than making each a point for the index.
_MANY_HOMES = 10


class Sliver(NamedTuple):
    """Two drawings of one border never quite agree. An overlap below both figures is that and no more."""

    width_km: float
    share: float

    def explains(self, piece: BaseGeometry, *, of: float) -> bool:
        return piece.area < self.share * of and piece.buffer(-self.width_km / KM_PER_DEGREE / 2).is_empty


# A warning's own shape against a place: only rounding is forgiven.
DRAWN = Sliver(width_km=0.1, share=0.01)
# Two places: Sri Lanka's districts and divisions, simplified apart, disagree by 1.1 km and 8%.
SURVEYED = Sliver(width_km=1.5, share=0.15)


def overlaps(shape: BaseGeometry, place: BaseGeometry, sliver: Sliver) -> bool:
    """Whether the two share ground, and not just a border."""
    if not shape.intersects(place):
        return False
    if shape.area == 0 or shape.contains(place):
        return True
    # Asking about a shared border first spares most neighbours the cost of an intersection.
    return not shape.touches(place) and not sliver.explains(
        shape.intersection(place), of=min(shape.area, place.area)
    )


def lies_in(place: BaseGeometry, territory: BaseGeometry) -> bool:
    """Whether a place is within the territory, but for slivers."""
    return SURVEYED.explains(place.difference(territory), of=place.area)


def strays(shape: BaseGeometry, territory: BaseGeometry, margin_km: float) -> bool:
    """Whether any of the shape lies further than the margin outside the territory."""
    if territory.covers(shape):
        return False
    west, south, east, north = shape.bounds
    margin = margin_km / KM_PER_DEGREE
    # Growing a whole country's outline is slow; only the part near the shape matters.
    nearby = territory.intersection(shapely.box(west, south, east, north).buffer(2 * margin))
    return not nearby.buffer(margin).covers(shape)


class Ground:
    """Shapes made ready to be asked about very many positions."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._shapes = np.array(shapes, dtype=object)
        shapely.prepare(self._shapes)
        self._index = shapely.STRtree(shapes) if len(shapes) > _FEW_SHAPES else None

    @property
    def bounds(self) -> list[float]:
        """West, south, east and north; empty when there are no shapes."""
        return [float(edge) for edge in shapely.total_bounds(self._shapes)] if len(self._shapes) else []

    def hits(self, lons: NDArray[np.float64], lats: NDArray[np.float64]) -> Iterator[tuple[int, int]]:
        """(shape, position) for each position in or on a shape, by index. NaN lies nowhere."""
        shapes, positions = self.hit_arrays(lons, lats)
        return zip(shapes.tolist(), positions.tolist(), strict=True)

    def hit_arrays(
        self, lons: NDArray[np.float64], lats: NDArray[np.float64]
    ) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        known = np.flatnonzero(~np.isnan(lats))
        lons, lats = lons[known], lats[known]
        if self._index is None:
            shapes, positions = np.nonzero(shapely.intersects_xy(self._shapes[:, None], lons, lats))
        else:
            if len(lons) >= _MANY_HOMES * len(self._shapes):
                positions, shapes = _within_bounds(shapely.bounds(self._shapes), lons, lats)
            else:
                positions, shapes = self._index.query(np.asarray(shapely.points(lons, lats)))
            inside = shapely.intersects_xy(self._shapes[shapes], lons[positions], lats[positions])
            shapes, positions = shapes[inside], positions[inside]
        return shapes, known[positions]


def _within_bounds(
    bounds: NDArray[np.float64], lons: NDArray[np.float64], lats: NDArray[np.float64]
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Each position that is in a box, beside that box, by index."""
    order = lons.argsort()
    lons, lats = lons[order], lats[order]
    wests, souths, easts, norths = bounds.T
    found = []
    for start, end, south, north in zip(
        lons.searchsorted(wests), lons.searchsorted(easts, "right"), souths, norths, strict=True
    ):
        strip = lats[start:end]
        found.append(order[start:end][(strip >= south) & (strip <= north)])
    return np.concatenate(found), np.arange(len(found)).repeat(list(map(len, found)))
