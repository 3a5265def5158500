import pytest

from tests.support.world import Gateway
from tocsin.channels.inbox.channel import Inbox


@pytest.fixture
def outlet(world, monkeypatch):
    """Adds a channel of any medium, and returns the recording gateway that stands behind it."""
    gateways = {}

    async def send(channel, message):
        gateway = gateways[channel.settings.path.name]
        await gateway(message)
        return gateway.reference(message)

    def add(name, medium, **keys):
        world.apply("channels", name=name, kind="inbox", path=name, medium=medium, **keys)
        gateway = gateways.setdefault(name, Gateway())
        gateway.reference = lambda message: None
        return gateway

    monkeypatch.setattr(Inbox, "send", send)
    world.apply("channels", name="broadcaster", kind="webhook", url="http://127.0.0.1:9/", enabled=False)
    return add
