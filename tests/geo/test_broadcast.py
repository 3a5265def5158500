import math

import numpy as np
import pytest
import shapely

from tocsin.geo import broadcast, shapes

AREA = shapes.circle(45, -93, 10)
KM_EAST = 1 / 78.63


def towers(*sites):
    """Each is so many kilometres east of the area's centre, with a range."""
    return np.array([(-93 + east * KM_EAST, 45, range_km) for east, range_km in sites]).reshape(-1, 3)


def test_only_a_tower_in_the_shape_broadcasts_by_the_first_method():
    inside, touching = broadcast.reach(AREA, towers((0, 5), (12, 4), (20, 4)))
    assert (len(inside.sites), len(touching.sites)) == (1, 2)
    assert inside.over_km2 == 0
    assert inside.under_share == pytest.approx(0.75, abs=0.01)
    assert touching.under_km2 < inside.under_km2
    assert touching.over.contains(shapely.Point(-93 + 14 * KM_EAST, 45))
    assert not touching.over.contains(shapely.Point(-93 + 20 * KM_EAST, 45))


def test_a_range_beyond_the_shape_is_over_reach():
    inside, _ = broadcast.reach(AREA, towers((0, 20)))
    assert inside.over_km2 == pytest.approx(300 * math.pi, rel=0.02)
    assert inside.under_km2 == 0


def test_a_shape_between_towers_is_missed_by_the_first_method_alone():
    inside, touching = broadcast.reach(AREA, towers((-11, 25), (11, 25)))
    assert (len(inside.sites), inside.under_share) == (0, pytest.approx(1))
    assert (len(touching.sites), touching.under_share) == (2, 0)


def test_with_no_towers_nothing_is_reached():
    assert [method.under_share for method in broadcast.reach(AREA, towers())] == pytest.approx([1, 1])


def test_a_dense_network_is_counted_whole_though_drawn_in_part():
    sites = np.random.default_rng(1).uniform((-93.05, 44.95, 1), (-92.95, 45.05, 2), (6000, 3))
    sites[-1, 2] = 30
    inside, _ = broadcast.reach(AREA, sites)
    assert (len(inside.sites), inside.under_km2) == (6000, 0)
