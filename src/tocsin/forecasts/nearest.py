"""Which outline each of many positions lies in, or is nearest to, in kilometres on the ground."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.geo.relations import KM_PER_DEGREE, Ground
from tocsin.geo.shapes import EARTH

NOWHERE = -1

# The search is on a flat sheet, so it looks a little further than the distance that is then measured.
_SEARCH_MARGIN = 1.15

Numbers = NDArray[np.float64]
Indexes = NDArray[np.intp]


def nearest(outlines: Sequence[BaseGeometry], lats: Numbers, lons: Numbers, within_km: float) -> Indexes:
    """For each position an outline's index, or NOWHERE. Of several that hold it, the smallest."""
    found = np.full(len(lats), NOWHERE)
    if not outlines:
        return found
    shapes = np.array(outlines, dtype=object)
    sizes = shapely.area(shapes)
    for shape, position in sorted(Ground(outlines).hits(lons, lats), key=lambda hit: -sizes[hit[0]]):
        found[position] = shape
    outside = np.flatnonzero(found == NOWHERE)
    for band in np.unique(np.round(lats[outside])) if within_km else ():
        these = outside[np.round(lats[outside]) == band]
        found[these] = _nearest_in_band(shapes, band, lats[these], lons[these], within_km)
    return found


def _nearest_in_band(
    shapes: NDArray[np.object_], band: float, lats: Numbers, lons: Numbers, within_km: float
) -> Indexes:
    """Within one degree of latitude, narrowing the longitudes makes a sheet that is true to scale."""
    found, shortest = np.full(len(lats), NOWHERE), np.full(len(lats), within_km)
    reach = _SEARCH_MARGIN * within_km / KM_PER_DEGREE
    _west, south, _east, north = shapely.bounds(shapes).T
    near = np.flatnonzero((north >= lats.min() - reach) & (south <= lats.max() + reach))
    scale = np.array([max(math.cos(math.radians(band)), 0.01), 1])
    sheet = shapely.transform(shapes[near], lambda points: points * scale)
    tree = shapely.STRtree(sheet)
    for turn in (0, -360, 360):  # The nearest coast may be across the date line.
        points = np.asarray(shapely.points(np.column_stack([lons + turn, lats]) * scale))
        asked, answers = tree.query_nearest(points, max_distance=reach, all_matches=False)
        coast = shapely.get_coordinates(shapely.shortest_line(sheet[answers], points[asked]))[::2] / scale
        km = EARTH.inv(lons[asked], lats[asked], coast[:, 0], coast[:, 1])[2] / 1000
        closer = km <= shortest[asked]
        found[asked[closer]], shortest[asked[closer]] = near[answers[closer]], km[closer]
    return found
