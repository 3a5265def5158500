import pytest

from tests.delivery.conftest import outlet  # noqa: F401
from tests.villages.coast import Coast


@pytest.fixture
def coast(world):
    return Coast(world)
