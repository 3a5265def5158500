from datetime import UTC, datetime
from unittest import mock

import pytest
import time_machine
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
# It would also draw on the constants of whichever of our modules earlier tests happened to import.
mock.patch("hypothesis.internal.conjecture.providers.is_local_module_file", lambda _: False).start()

pytest.register_assert_rewrite("tests.support")
pytest_plugins = ["tests.support.browser", "tests.support.databases"]


@pytest.fixture
def world(transactional_db, client, monkeypatch):
    from tests.support.world import World

    # The clock stands still until a test moves it, so a slow machine changes no outcome.
    with time_machine.travel(datetime.now(UTC), tick=False) as clock:
        yield World(client, clock, monkeypatch)
