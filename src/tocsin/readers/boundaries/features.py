"""What every kind of boundary file is read into, and how much of it there may be."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import CRS
from shapely.geometry.base import BaseGeometry

from tocsin.errors import Problem
from tocsin.readers.archives import MB

MOST_BYTES = 500 * MB
MOST_FEATURES = 1_000_000
MOST_POINTS = 20_000_000
MOST_VALUES = 30_000_000  # Of properties, in the whole file.
MOST_NESTING = 50

Ring = NDArray[np.float64]  # A row of x and y for each point.


@dataclass(slots=True)
class Feature:
    number: int  # Counted from 1.
    properties: dict[str, Any]
    kind: str = ""  # Of its geometry, as the file calls it. Empty if it has none.
    polygons: list[list[Ring]] = field(default_factory=list)  # Each an outer ring, then its holes.
    point: tuple[Any, Any] | None = None  # The x and y of a Point, as they were written.
    fault: str = ""  # Why its geometry cannot be used.
    noun: str = "Feature"

    def shape(self) -> BaseGeometry:
        """The polygons as they were drawn, which may be invalid.

        Simplified files hold rings that have shrunk to a line. They enclose nothing, so they are left out.
        """
        if self.fault:
            raise Problem(self.fault)
        if not all(np.isfinite(ring).all() for rings in self.polygons for ring in rings):
            raise Problem("A coordinate is not a number, or lies outside the file's projection.")
        polygons = [
            shapely.Polygon(rings[0], [hole for hole in rings[1:] if len(hole) >= 3])
            for rings in self.polygons
            if rings and len(rings[0]) >= 3
        ]
        if not polygons:
            what = f"Its {self.kind} encloses no ground." if self.kind else "It has no geometry."
            raise Problem(f"{what} An outline is a Polygon or MultiPolygon.")
        return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


@dataclass
class Layer:
    features: list[Feature] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    crs: CRS | None = None  # As the file declares it.
    _points: int = 0
    _values: int = 0

    @property
    def keys(self) -> list[str]:
        return list(dict.fromkeys(key for feature in self.features for key in feature.properties))

    def add(self, feature: Feature) -> None:
        self.features.append(feature)
        self._points += sum(len(ring) for rings in feature.polygons for ring in rings)
        self._values += len(feature.properties)
        refuse_more(features=len(self.features), points=self._points, values=self._values)


def refuse_more(*, features: int = 0, points: int = 0, values: int = 0) -> None:
    for count, most, advice in (
        (features, MOST_FEATURES, "features. Split it into smaller files."),
        (points, MOST_POINTS, "points. Simplify its outlines, or split it into smaller files."),
        (values, MOST_VALUES, "values. Leave out the properties that are not needed."),
    ):
        if count > most:
            raise Problem(f"The file has more than {most:,} {advice}")
