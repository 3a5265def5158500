"""Making valid shapes out of what people draw and publish."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
import shapely
from pyproj import Geod
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from tocsin.errors import Problem

EARTH = Geod(ellps="WGS84")
_HALF_WAY_ROUND_METRES = 20_000_000
WORLD = shapely.box(-180, -90, 180, 90)

# With this many sides, the outline of a 100 km circle lies at most 8 m outside it.
_CIRCLE_SIDES = 256
# Mending costs by the crossing, and points in no order give crossings by the square of their number.
MOST_CROSSINGS_AN_EDGE = 10
MOST_CROSSINGS = 20_000
_EDGES_AT_ONCE = 8
_EDGES_SAMPLED = 500
_LONG_RING = 10 * _EDGES_SAMPLED


def mend(shape: BaseGeometry) -> BaseGeometry:
    """The ground that an outline encloses, as valid polygons between longitudes -180 and 180."""
    _check_range(points := shapely.get_coordinates(shape))
    for ring in shapely.get_rings(shapely.get_parts(shape)) if len(points) >= _LONG_RING else ():
        _refuse_long_tangle(shapely.get_coordinates(ring))
    if shape.geom_type == "Polygon" and shape.is_valid and _is_plain(shape):
        return shape
    polygons = [_mend_polygon(polygon) for polygon in _polygons(shape)]
    mended = shapely.disjoint_subset_union_all([piece for polygon in polygons for piece in _wrap(polygon)])
    if mended.is_empty:
        raise Problem("The outline encloses no ground.")
    return mended


def polygon(points: Sequence[tuple[float, float]]) -> BaseGeometry:
    """A polygon from (latitude, longitude) pairs, as CAP orders them. It may need mending."""
    if len(set(points[:3])) < 3 and len(set(points)) < 3:
        raise Problem("A polygon needs at least three different points.")
    ring = np.array(points)[:, ::-1]
    _refuse_long_tangle(ring)
    return shapely.Polygon(ring)


def circle(lat: float, lon: float, radius_km: float) -> BaseGeometry:
    """A shape that covers the whole circle; a point when the radius is 0."""
    _check_range(np.array([[lon, lat]]))
    if not 0 <= radius_km < math.inf:
        raise Problem(f"A radius of {radius_km:g} km is not possible.")
    lon = (lon + 180) % 360 - 180
    if radius_km == 0:
        return shapely.Point(lon, lat)
    # The corners go outside the circle, so that the straight sides do not cut into it.
    metres = radius_km * 1000 / math.cos(math.pi / _CIRCLE_SIDES)
    if metres >= _HALF_WAY_ROUND_METRES:
        return WORLD
    poles = [pole for pole in (90, -90) if EARTH.inv(lon, lat, lon, pole)[2] < metres]
    if len(poles) == 2:
        return WORLD.difference(circle(-lat, lon - 180, (_HALF_WAY_ROUND_METRES - metres) / 1000))
    bearings = np.linspace(0, 360, _CIRCLE_SIDES + 1)
    each = np.ones_like(bearings)
    lons, lats, _ = EARTH.fwd(lon * each, lat * each, bearings, metres * each)
    ring = list(zip(np.unwrap(lons, period=360), lats, strict=True))
    ring += [(end[0], pole) for pole in poles for end in (ring[-1], ring[0])]
    return shapely.union_all(_wrap(_fill(np.array(ring))))


def union(shapes: Iterable[BaseGeometry]) -> BaseGeometry:
    pieces = list(shapes)
    return pieces[0] if len(pieces) == 1 else shapely.union_all(pieces)


def mirrored(shape: BaseGeometry) -> BaseGeometry:
    """The shape with latitude and longitude exchanged."""
    return shapely.transform(shape, lambda points: points[:, ::-1])


def _check_range(points: np.ndarray) -> None:
    if not np.isfinite(points).all():
        raise Problem("A coordinate is not a number.")
    lons, lats = points.T
    if len(lats) and abs(worst := lats[np.abs(lats).argmax()]) > 90:
        hint = (
            " Latitude and longitude may be swapped."
            if np.abs(lons).max() <= 90 and abs(worst) <= 360
            else ""
        )
        raise Problem(f"A latitude of {worst:g} is not on Earth.{hint}")
    if len(lons) and abs(worst := lons[np.abs(lons).argmax()]) > 360:
        raise Problem(f"A longitude of {worst:g} is not on Earth.")


def _is_plain(shape: BaseGeometry) -> bool:
    west, _, east, _ = shape.bounds
    return west >= -180 and east <= 180 and east - west <= 180


def _polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    if isinstance(shape, shapely.Polygon):
        return [] if shape.is_empty else [shape]
    return [polygon for part in getattr(shape, "geoms", ()) for polygon in _polygons(part)]


def _mend_polygon(polygon: shapely.Polygon) -> BaseGeometry:
    ground = _fill(_unwrapped(polygon.exterior))
    if not polygon.interiors:
        return ground
    # All at once, since taking out each lake by itself would cost by the square of their number.
    holes = shapely.disjoint_subset_union_all([_fill(_unwrapped(ring)) for ring in polygon.interiors])
    for turn in (0, -360, 360):
        ground = ground.difference(affinity.translate(holes, turn))
    return ground


def _unwrapped(ring: shapely.LinearRing) -> np.ndarray:
    """The ring's points, with an edge from 179 to -179 taking the short way across the date line."""
    points = shapely.get_coordinates(ring)
    steps = np.diff(points[:, 0])
    # An edge from exactly -180 to 180 means the whole way round, as in a box around the world.
    crossings = np.where((np.abs(steps) > 180) & (np.abs(steps) != 360), -np.sign(steps), 0)
    if crossings.sum() == 0:
        points[1:, 0] += 360 * np.cumsum(crossings)
    return points


def _fill(ring: np.ndarray) -> BaseGeometry:
    """Everything the ring encloses, including what it circles twice."""
    outline = shapely.Polygon(ring)
    if outline.is_valid:
        return outline
    _refuse_tangle(_edges(ring))
    return shapely.make_valid(outline, method="structure", keep_collapsed=False)


def _edges(ring: np.ndarray) -> np.ndarray:
    return np.stack([ring[:-1], ring[1:]], axis=1)


def _refuse_long_tangle(ring: np.ndarray) -> None:
    """Merely asking whether a long tangle is valid takes minutes, and a few of its edges show what it is."""
    if len(ring) >= _LONG_RING:
        _refuse_tangle(_edges(ring)[:: len(ring) // _EDGES_SAMPLED])


def _refuse_tangle(ends: np.ndarray) -> None:
    # Rounded coordinates make one edge many times over.
    edges = np.asarray(shapely.linestrings(np.unique(ends, axis=0)))
    index = shapely.STRtree(edges)
    allowed = 2 * min(MOST_CROSSINGS, MOST_CROSSINGS_AN_EDGE * len(edges))  # Each is found from both edges.
    for start in range(0, len(edges), _EDGES_AT_ONCE):
        allowed -= index.query(edges[start : start + _EDGES_AT_ONCE], predicate="crosses").shape[1]
        if allowed < 0:
            raise Problem("The outline crosses itself too often to mend. List its corners in order.")


def _wrap(shape: BaseGeometry) -> list[shapely.Polygon]:
    """Cuts a shape at the date line and brings the pieces back between -180 and 180."""
    if shape.is_empty or WORLD.covers(shape):
        return _polygons(shape)
    pieces = (affinity.translate(shape, turn).intersection(WORLD) for turn in (-720, -360, 0, 360, 720))
    return [polygon for piece in pieces for polygon in _polygons(piece)]
