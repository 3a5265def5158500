from datetime import UTC, datetime

import pytest
import time_machine
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

pytest.register_assert_rewrite("tests.support")
pytest_plugins = ["tests.support.browser", "tests.support.databases"]


@pytest.fixture(scope="session", autouse=True)
def _no_stock_permissions():
    """Django would make them again after each test, which takes longer than most tests. Nothing uses them."""
    from django.contrib.contenttypes.management import create_contenttypes
    from django.db.models.signals import post_migrate

    post_migrate.disconnect(dispatch_uid="django.contrib.auth.management.create_permissions")
    post_migrate.disconnect(create_contenttypes)


@pytest.fixture
def world(transactional_db, client, monkeypatch):
    from tests.support.world import World

    # The clock stands still until a test moves it, so a slow machine changes no outcome.
    with time_machine.travel(datetime.now(UTC), tick=False) as clock:
        yield World(client, clock, monkeypatch)
