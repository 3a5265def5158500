import json

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tests.support import needs
from tocsin.errors import Problem
from tocsin.geo import plane, shapes
from tocsin.geo.budget import Budget
from tocsin.geo.enclosing import enclose

WEA = Budget(shapes=10, points=100, decimals=4)


@st.composite
def grounds(draw):
    """Ragged blobs, scribbles, circles and points, with a hole or none, from a house's size to a state's."""
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    centre = np.array([draw(st.floats(-180, 180)), draw(st.floats(-75, 75))])
    size = 10 ** draw(st.floats(-4, 0.5))
    pieces = []
    for kind in draw(
        st.lists(st.sampled_from(["blob", "scribble", "circle", "point"]), min_size=1, max_size=14)
    ):
        at = centre + random.uniform(-size, size, 2) * 3
        if kind in ("circle", "point"):
            pieces.append(shapes.circle(at[1], at[0], size * 30 * (kind == "circle")))
            continue
        turns = random.uniform(0, 2 * np.pi, random.integers(3, 120 if kind == "blob" else 12))
        turns = np.sort(turns) if kind == "blob" else turns
        spokes = np.c_[np.cos(turns), np.sin(turns)] * random.uniform(0.3, 1, (len(turns), 1))
        pieces.append(shapes.mend(shapely.Polygon(at + spokes * size)))
    ground = shapes.union(pieces)
    if draw(st.booleans()):
        ground = ground.difference(ground.representative_point().buffer(size / 20))
    assume(not ground.is_empty)
    return ground


def assert_encloses(polygons, ground, budget):
    rings = [shapely.get_coordinates(polygon) for polygon in polygons]
    assert len(rings) <= budget.shapes
    assert sum(map(len, rings)) <= budget.points
    assert all(polygon.is_valid and not polygon.interiors for polygon in polygons)
    assert all(len(np.unique(ring, axis=0)) == len(ring) - 1 for ring in rings)
    # As a receiver would have it: written with so many decimals, and read again.
    written = [
        [(float(f"{y:.{budget.decimals}f}"), float(f"{x:.{budget.decimals}f}")) for x, y in r] for r in rings
    ]
    assert shapes.union(shapes.mend(shapes.polygon(ring)) for ring in written).covers(ground)


@settings(max_examples=40)
@given(grounds(), st.sampled_from([WEA, WEA, Budget(2, 20, 4), Budget(3, 40, 2)]))
def test_a_simplified_shape_always_covers_its_original(ground, budget):
    assert_encloses(enclose(ground, budget), ground, budget)


def test_a_ten_mile_circle_grows_by_less_than_a_tenth_of_a_mile():
    ground = shapes.circle(45.33, -93.85, 16.1)
    assert plane.overshoot_km(shapes.union(enclose(ground, WEA)), ground) < 0.16


def test_scattered_islands_are_joined_without_the_sea_between_them():
    ground = shapes.union(shapes.circle(45 + n // 4, -95 + n % 4 + n / 100, 5) for n in range(12))
    polygons = enclose(ground, WEA)
    assert_encloses(polygons, ground, WEA)
    assert shapes.union(polygons).area < ground.convex_hull.area / 20


def test_ground_on_both_sides_of_the_date_line_stays_two_shapes():
    ground = shapes.circle(52, 180, 50)
    polygons = enclose(ground, WEA)
    assert_encloses(polygons, ground, WEA)
    assert shapes.union(polygons).area < ground.area * 1.05


def test_a_budget_too_small_for_any_shape_is_refused():
    with pytest.raises(Problem, match="Split the alert"):
        enclose(shapes.circle(45, -93, 5), Budget(1, 3, 4))


def test_real_counties_grow_by_little():
    features = json.loads(needs.shared("data/geo/mn_counties_fips.geojson").read_text())["features"]
    counties = [shapes.mend(shapely.geometry.shape(feature["geometry"])) for feature in features]
    for ground in [*counties[::20], shapes.union(counties), shapes.union(counties[::5])]:
        polygons = enclose(ground, WEA)
        assert_encloses(polygons, ground, WEA)
        assert shapes.union(polygons).area < ground.area * 1.1


def test_overshoot_is_measured_along_edges_and_in_kilometres():
    inner = shapely.box(0, 60, 1, 61).difference(shapely.box(0.4, 60.5, 0.6, 61))
    assert plane.overshoot_km(shapely.box(0, 60, 1, 61), inner) == pytest.approx(5.5, abs=0.15)
    assert plane.square_km(shapely.box(0, 60, 1, 61)) == pytest.approx(6120, rel=0.01)
