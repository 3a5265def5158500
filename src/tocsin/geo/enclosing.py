"""A few plain polygons around any ground, for media that take only so many points."""

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tocsin.errors import Problem
from tocsin.geo.budget import Budget
from tocsin.geo.shapes import WORLD

# Halvings of the search for the least tolerance, which is then known to within a tenth.
_ROUNDS = 8
# A buffer smooths its own input by up to a hundredth of the distance.
_SPARE = 1.02
# A corner that would reach further than this many tolerances is cut off, at the cost of a point.
_LONGEST_SPIKE = 3
# The first outline has up to this many times the points allowed, and is then pared down.
_DETAIL = 4


def enclose(ground: BaseGeometry, budget: Budget) -> list[shapely.Polygon]:
    """Polygons without holes that are within the budget and cover all of the ground."""
    for polygons in _attempts(ground, budget):
        rounded = [_rounded(polygon, budget.decimals) for polygon in polygons]
        if rounded and _fit(rounded, budget) and _cover(rounded, ground):
            return rounded
    raise Problem("The ground is too scattered for so few shapes and points. Split the alert in two.")


def _attempts(ground: BaseGeometry, budget: Budget) -> Iterator[list[shapely.Polygon]]:
    """The closest fit first. Rounding may spoil it, and then a looser one must do."""
    pieces = list(shapely.get_parts(ground))
    joined = shapely.GeometryCollection([*pieces, *_bridges(pieces, budget.shapes)])
    detailed = _outlined(joined, budget._replace(points=budget.points * _DETAIL))
    yield _pared(detailed, budget)
    yield _outlined(joined, budget)
    step = 10.0**-budget.decimals
    yield _filled(ground.envelope.buffer(step, cap_style="square", join_style="mitre").intersection(WORLD))


def _outlined(ground: BaseGeometry, budget: Budget) -> list[shapely.Polygon]:
    """Grown evenly all round, by the least that brings it within the budget."""
    west, south, east, north = ground.bounds
    tight, loose, best = 10.0**-budget.decimals / 10, max(east - west, north - south, 0.01), []
    for _ in range(_ROUNDS):
        tolerance = math.sqrt(tight * loose)
        if _fit(polygons := _around(ground, tolerance, budget.decimals), budget):
            best, loose = polygons, tolerance
        else:
            tight = tolerance
    return best


def _around(ground: BaseGeometry, tolerance: float, decimals: int) -> list[shapely.Polygon]:
    """Simplifying moves an edge by at most the tolerance and rounding by under a step, so grow by both."""
    grown = shapely.buffer(
        shapely.simplify(shapely.get_parts(ground), tolerance),
        tolerance * _SPARE + 10.0**-decimals,
        cap_style="square",
        join_style="mitre",
        mitre_limit=_LONGEST_SPIKE,
    )
    return _filled(shapely.union_all(grown).intersection(WORLD))


def _filled(ground: BaseGeometry) -> list[shapely.Polygon]:
    outlines = [shapely.Polygon(part.exterior) for part in shapely.get_parts(ground) if part.area]
    return list(shapely.get_parts(shapely.union_all(outlines)))


def _pared(polygons: list[shapely.Polygon], budget: Budget) -> list[shapely.Polygon]:
    """Takes points away one at a time, each where that adds least ground. Straight borders stay put."""
    cheapest_step = cache(_cheapest_step)
    for _ in range(budget.points * _DETAIL * 2):
        if not polygons or _fit(polygons, budget):
            break
        steps = [cheapest_step(polygon) for polygon in polygons]
        at = min(range(len(steps)), key=lambda n: steps[n][0])
        if steps[at][0] == math.inf:
            break
        others, grown = [*polygons[:at], *polygons[at + 1 :]], shapely.Polygon(steps[at][1])
        if grown.is_valid and not (others and shapely.intersects(grown, others).any()):
            polygons = [*others, grown]
        else:
            polygons = _filled(shapely.union_all([*polygons, shapely.make_valid(grown, method="structure")]))
    return polygons


def _cheapest_step(polygon: shapely.Polygon) -> tuple[float, np.ndarray]:
    """The ground added, and the ring with a point fewer: a dent bridged, or two corners made one."""
    ring = shapely.get_coordinates(shapely.orient_polygons(polygon))[:-1]
    edge = np.roll(ring, -1, axis=0) - ring
    before, after = np.roll(edge, 1, axis=0), np.roll(edge, -1, axis=0)
    turn, next_turn, both_turns = _cross(before, edge), _cross(edge, after), _cross(before, after)
    with np.errstate(divide="ignore", invalid="ignore"):
        # How far the edge before must run on to meet the edge after.
        reach = np.where((next_turn > 0) & (both_turns > 0), next_turn / both_turns, np.nan)
    corners = np.where((turn > 0)[:, None], ring + before * reach[:, None], np.roll(ring, -1, axis=0))
    added = np.where(turn > 0, reach * turn, -turn)
    added[~(np.abs(corners) <= (180, 90)).all(axis=1)] = math.inf
    at = int(added.argmin())
    ring[(at + 1) % len(ring)] = corners[at]
    return float(added[at]), np.delete(ring, at, axis=0)


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """Positive where the other turns left from the one."""
    return np.asarray(one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0])


def _rounded(polygon: shapely.Polygon, decimals: int) -> shapely.Polygon:
    """Rounding may bring two corners together, and a point must not be given twice."""
    points = shapely.get_coordinates(polygon).round(decimals).tolist()
    distinct = list(dict.fromkeys(map(tuple, points)))
    return shapely.Polygon(distinct if len(distinct) >= 3 else points)


def _fit(polygons: list[shapely.Polygon], budget: Budget) -> bool:
    return len(polygons) <= budget.shapes and shapely.get_num_coordinates(polygons).sum() <= budget.points


def _cover(polygons: list[shapely.Polygon], ground: BaseGeometry) -> bool:
    if not shapely.is_valid(polygons).all():
        return False
    # A reader takes an edge of more than half the world to cross the date line.
    if any(np.abs(np.diff(shapely.get_coordinates(one)[:, 0])).max() > 180 for one in polygons):
        return False
    return bool(shapely.union_all(polygons).covers(ground))


def _bridges(pieces: list[BaseGeometry], most_groups: int) -> list[BaseGeometry]:
    """The shortest lines that leave the pieces in so many groups. A line adds less ground than a hull."""
    if len(pieces) <= most_groups:
        return []
    links = sorted(_spanning_tree(shapely.bounds(pieces)))[: len(pieces) - most_groups]
    return [shapely.shortest_line(pieces[one], pieces[other]) for _gap, one, other in links]


def _spanning_tree(boxes: np.ndarray) -> list[tuple[float, int, int]]:
    """Prim's algorithm, on the gaps between bounding boxes."""
    gaps, nearest = np.full(len(boxes), np.inf), np.zeros(len(boxes), dtype=int)
    is_outside = np.ones(len(boxes), dtype=bool)
    links, latest = [], 0
    for _ in range(len(boxes) - 1):
        is_outside[latest], gaps[latest] = False, np.inf
        apart = np.maximum(boxes[:, :2] - boxes[latest, 2:], boxes[latest, :2] - boxes[:, 2:]).clip(0)
        distances = np.hypot(*apart.T)
        is_nearer = is_outside & (distances < gaps)
        gaps[is_nearer], nearest[is_nearer] = distances[is_nearer], latest
        latest = int(gaps.argmin())
        links.append((float(gaps[latest]), int(nearest[latest]), latest))
    return links
