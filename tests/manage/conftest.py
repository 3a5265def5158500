import pytest

from tests.manage.desk import Desk


@pytest.fixture
def admin(world):
    """The administrator of the agency at the top."""
    return Desk(world.user("ada", "administrator"))


@pytest.fixture
def province(world):
    """The administrator of `south`, which lies below `met`, above `galle` and beside `north`."""
    limits = {"areas": ["SOUTH"], "events": ["Flood"], "scopes": ["Public"], "channels": ["sms"]}
    limits |= {"senders": ["south@example.org"]}
    world.agency("south", parent="met", **limits)
    world.agency("galle", parent="south", **limits | {"areas": ["GALLE"]})
    world.agency("north", parent="met")
    return Desk(world.user("sam", "administrator", agency="south"))
