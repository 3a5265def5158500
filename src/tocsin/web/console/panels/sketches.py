"""Shapes as the paths of small SVG drawings that all have the same view."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tocsin.geo.plane import Plane

SIZE = 200
_MARGIN = 1.06


class Sketch:
    def __init__(self, *shown: BaseGeometry) -> None:
        whole = shapely.box(*shapely.total_bounds(shown))
        self._km_per_degree = Plane(whole).km_per_degree
        low, high = np.reshape(whole.bounds, (2, 2)) * self._km_per_degree
        self._centre = (low + high) / 2
        self.km_across = float((high - low).max() * _MARGIN)

    def path(self, shape: BaseGeometry) -> str:
        polygons = [part for part in shapely.get_parts(self._placed(shape).simplify(0.2)) if part.area]
        rings = (shapely.get_coordinates(ring) for ring in shapely.get_rings(polygons or None))
        return "".join("M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in ring) + "Z" for ring in rings)

    def dots(self, positions: np.ndarray) -> str:
        """Those that would fall on one another are drawn once."""
        points = np.unique(shapely.get_coordinates(self._placed(shapely.MultiPoint(positions))) // 3, axis=0)
        return "".join(f"M{x:.1f},{y:.1f}h0" for x, y in points * 3 + 1.5)

    def _placed(self, shape: BaseGeometry) -> BaseGeometry:
        scale = np.array([SIZE, -SIZE]) / self.km_across
        return shapely.transform(shape, lambda p: (p * self._km_per_degree - self._centre) * scale + SIZE / 2)
