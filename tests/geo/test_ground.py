import numpy as np
import pytest
import shapely

from tocsin.geo.relations import Ground


@pytest.mark.parametrize(("shapes", "homes"), [(3, 200), (40, 200), (40, 2000)])
def test_homes_are_found_alike_however_many_there_are_to_a_shape(shapes, homes):
    random = np.random.default_rng(1)
    corners = random.integers(0, 20, (shapes, 2))  # Whole numbers, so that many homes lie on an edge.
    drawn = [shapely.Polygon([(x, y), (x + 5, y), (x, y + 4)]) for x, y in corners] + [shapely.Polygon()]
    lons, lats = random.integers(0, 25, (2, homes)).astype(float)
    lons[::7] = lats[::7] = np.nan
    expected = [
        (number, int(home))
        for number, shape in enumerate(drawn)
        for home in np.flatnonzero(shapely.intersects_xy(shape, lons, lats))
    ]
    assert sorted(Ground(drawn).hits(lons, lats)) == expected != []
