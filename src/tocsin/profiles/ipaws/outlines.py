"""Bringing an alert's shapes within what a Wireless Emergency Alert takes."""

import math
from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.cap.model import Drawing
from tocsin.errors import Problem
from tocsin.geo import shapes
from tocsin.geo.budget import Budget
from tocsin.geo.enclosing import enclose
from tocsin.geo.relations import KM_PER_DEGREE

# With fewer, a polygon is hardly more than a box.
_POINTS_WORTH_HAVING = 8


def ground(drawings: Iterable[Drawing]) -> BaseGeometry:
    return shapes.union(map(_shape, drawings))


def fitted(drawings: Sequence[Drawing], budget: Budget) -> list[cap.Polygon | cap.Circle]:
    """Covers all that they do. A circle costs one point, so it stays a circle while there is room."""
    circles = [one for one in drawings if isinstance(one, cap.Circle)]
    rest: list[Drawing] = [one for one in drawings if not isinstance(one, cap.Circle)]
    left = budget._replace(shapes=budget.shapes - len(circles), points=budget.points - len(circles))
    if left.shapes < bool(rest) or left.points < _POINTS_WORTH_HAVING * bool(rest):
        circles, rest, left = [], list(drawings), budget
    polygons = enclose(ground(rest), left) if rest else []
    return [*map(_polygon, polygons), *(_rounded(circle, budget.decimals) for circle in circles)]


def _shape(drawing: Drawing) -> BaseGeometry:
    if isinstance(drawing, cap.Unreadable):
        raise Problem("A shape's coordinates cannot be read. Mend or remove it first.")
    if isinstance(drawing, cap.Circle):
        return shapes.circle(*drawing.centre, drawing.radius_km)
    return shapes.mend(shapes.polygon(drawing.points))


def _polygon(polygon: shapely.Polygon) -> cap.Polygon:
    return cap.Polygon(tuple(cap.Point(lat, lon) for lon, lat in shapely.get_coordinates(polygon).tolist()))


def _rounded(circle: cap.Circle, decimals: int) -> cap.Circle:
    """The radius grows by more than rounding moves the centre."""
    centre = cap.Point(*(round(degrees, decimals) for degrees in circle.centre))
    if centre == circle.centre:
        return circle
    return cap.Circle(centre, math.ceil((circle.radius_km + KM_PER_DEGREE / 10**decimals) * 100) / 100)
