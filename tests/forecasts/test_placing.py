import numpy as np
import pytest
from shapely import box

from tests.forecasts.desk import OFF_GALLE, OFF_JAFFNA, OFF_MATARA, after, table
from tocsin.forecasts.nearest import NOWHERE, nearest


def nearest_to(lat, lon, outlines, km):
    return nearest(outlines, np.array([lat], dtype=float), np.array([lon], dtype=float), float(km))[0]


def test_nearness_is_in_kilometres_and_not_in_degrees():
    north, east = box(9, 60.2, 11, 61), box(10.3, 59, 11, 60.1)  # 22.3 km, and 16.7 km.
    assert [nearest_to(60, 10, [north, east], km) for km in (16.5, 17, 50)] == [NOWHERE, 1, 1]


def test_the_nearest_coast_may_be_across_the_date_line():
    assert nearest_to(-17, 179.98, [box(179, -18, 179.8, -16), box(-180, -18, -179, -16)], 30) == 1


@pytest.mark.parametrize("km", [0, 50])
def test_a_point_inside_several_outlines_belongs_to_the_smallest(km):
    assert nearest_to(1, 1, [box(0, 0, 9, 9), box(0, 0, 2, 2), box(0, 0, 5, 5)], km) == 1


def test_an_area_takes_the_worst_magnitude_and_the_earliest_time_of_its_points(desk):
    desk.upload(table((OFF_GALLE, 100, 10), ((6.2, 80.5), 50, 9), (OFF_MATARA, 200, 0.5)))
    galle, matara = desk.assess().outlooks
    assert (galle.name, galle.points, galle.magnitude, galle.time) == ("Galle", 2, 10, after(50))
    assert (matara.name, matara.severity, matara.urgency) == ("Matara", "Moderate", "Future")


def test_a_point_beyond_the_reach_is_counted_and_shown(desk):
    desk.upload(table((OFF_GALLE, 30, 2), ((6.5, 82.3), 30, 2)))
    assert "1 point is more than 20 km from every area: Row 3." in desk.client.get(desk.url).text
    assert set(desk.levels(km=35)) == {"Galle", "Matara"}
    assert desk.levels(km=5) == {}


def test_a_coarser_level_takes_the_worst_of_those_below(desk):
    desk.upload(table((OFF_GALLE, 30, 1), (OFF_MATARA, 200, 4), (OFF_JAFFNA, 100, 1)))
    assert desk.levels(depth=0) == {
        "Southern Province": (4, "Extreme", "Immediate"),
        "Jaffna": (1, "Severe", "Expected"),
    }


@pytest.mark.parametrize("depth", ["", 0])
def test_a_neighbours_point_is_never_laid_on_the_agencys_own_area(desk, depth):
    desk.world.agency("coast", areas=["GALLE"])
    desk.upload(table((OFF_GALLE, 30, 1), ((6.5, 81.01), 30, 9)))
    assert desk.levels(depth=depth) == {"Galle": (1, "Severe", "Immediate")}
    assert (
        "1 point belongs to an area that your agency may not warn: Row 3." in desk.client.get(desk.url).text
    )


def test_swapped_coordinates_are_caught_though_both_are_on_earth(desk):
    refusal = desk.send(table((OFF_GALLE[::-1], 30, 2)))
    assert refusal.status_code == 422
    assert "Row 2: Latitude and longitude look swapped" in refusal.text
