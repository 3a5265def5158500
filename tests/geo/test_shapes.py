import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from tocsin.errors import Problem
from tocsin.geo import shapes

EARTH = Geod(ellps="WGS84")


@given(lat=st.floats(-89, 89), lon=st.floats(-180, 180), km=st.floats(0.1, 3000), bearing=st.floats(0, 360))
def test_a_circle_holds_what_is_within_its_radius_and_little_else(lat, lon, km, bearing):
    circle = shapes.circle(lat, lon, km)
    inside, outside = (EARTH.fwd(lon, lat, bearing, km * share * 1000)[:2] for share in (0.99, 1.02))
    assert circle.is_valid
    assert shapely.intersects_xy(circle, *inside)
    assert not shapely.intersects_xy(circle, *outside)


def test_a_circle_that_takes_in_both_poles_leaves_only_the_far_side():
    circle = shapes.circle(0, 0, 15_000)
    assert shapely.intersects_xy(circle, [0, 120, 179], [89, 0, 0]).tolist() == [True, True, False]


@given(st.lists(st.tuples(st.integers(-80, 80), st.integers(100, 260)), min_size=3, max_size=9, unique=True))
def test_a_mended_polygon_is_valid_and_on_the_map(points):
    try:
        mended = shapes.mend(shapes.polygon(points))
    except Problem:
        assert shapely.make_valid(shapes.polygon(points), method="structure").area == 0
    else:
        assert mended.is_valid
        assert shapely.box(-180, -90, 180, 90).covers(mended)


def test_ground_that_a_ring_circles_twice_stays_inside():
    star = shapes.polygon([(10, 0), (-8, 6), (3, -10), (3, 10), (-8, -6)])
    assert shapes.mend(star).contains(shapely.Point(0, 0))


def test_a_box_round_the_world_is_not_taken_for_a_line():
    assert shapes.mend(shapely.box(-180, -10, 180, 10)).area == 360 * 20


def test_a_hole_survives_the_date_line():
    island = shapely.box(178, 0, 184, 6).difference(shapely.box(181, 2, 182, 3))
    assert shapes.mend(island).area == 35


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        ([(100, 6), (101, 6), (101, 7)], "may be swapped"),
        ([(6, 400), (7, 400), (7, 401)], "longitude of 401"),
        ([(6, 80), (7, 80), (8, 80)], "encloses no ground"),
        ([(6, 80), (7, 80), (6, 80)], "three different points"),
    ],
)
def test_what_needs_a_guess_is_refused(points, cause):
    with pytest.raises(Problem, match=cause):
        shapes.mend(shapes.polygon(points))
