import pytest

from tests.forecasts.desk import Desk


@pytest.fixture
def desk(world):
    return Desk(world)
