from datetime import UTC, datetime

import pytest
import time_machine
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

pytest.register_assert_rewrite("tests.support")
pytest_plugins = ["tests.support.browser", "tests.support.databases"]


@pytest.fixture
def world(transactional_db, client, monkeypatch):
    from tests.support.world import World

    # The clock stands still until a test moves it, so a slow machine changes no outcome.
    with time_machine.travel(datetime.now(UTC), tick=False) as clock:
        yield World(client, clock, monkeypatch)
