import pytest

from tests.drills.ground import Ground


@pytest.fixture
def ground(world):
    return Ground(world)
