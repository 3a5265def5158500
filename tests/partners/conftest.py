import pytest

from tests.channels.web_server import web_server
from tests.support import push


@pytest.fixture
def service(world):
    """A push service, and a hub with a channel that may reach it."""
    world.apply("channels", name="push", kind="push", **push.SETTINGS)
    with web_server() as server:
        yield server
