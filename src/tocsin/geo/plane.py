"""Measuring in kilometres, on a flat map that is true near one place."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.geo.relations import KM_PER_DEGREE

# A border is tested at about this many points when its furthest one is sought.
_SAMPLES = 2000


class Plane:
    """Across a state, its east-west distances are out by a few hundredths at the edges."""

    def __init__(self, around: BaseGeometry) -> None:
        _, south, _, north = around.bounds
        squeeze = max(math.cos(math.radians((south + north) / 2)), 0.01)
        self.km_per_degree: NDArray[np.float64] = np.array([squeeze, 1.0]) * KM_PER_DEGREE

    def flat(self, shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda points: points * self.km_per_degree)

    def degrees(self, flat: BaseGeometry) -> BaseGeometry:
        return shapely.transform(flat, lambda points: points / self.km_per_degree)


def square_km(shape: BaseGeometry) -> float:
    return 0.0 if shape.is_empty else Plane(shape).flat(shape).area


def overshoot_km(outer: BaseGeometry, inner: BaseGeometry) -> float:
    """About how far the outer shape's border lies from the inner shape, at its furthest."""
    plane = Plane(outer)
    border = plane.flat(outer).boundary
    points = shapely.points(shapely.get_coordinates(border.segmentize(border.length / _SAMPLES)))
    target = plane.flat(inner)
    shapely.prepare(target)
    return float(shapely.length(shapely.shortest_line(target, points)).max())
