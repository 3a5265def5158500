import pytest

from tests.support.alerts import alert
from tests.support.world import Gateway
from tocsin import cap
from tocsin.cap import edxl


class Peers:
    """The hubs `north` and `east`, as this one sees them."""

    def __init__(self, world, monkeypatch):
        self.world, self.gateway = world, Gateway()
        monkeypatch.setattr("tocsin.channels.peer.channel.Peer.send", self.gateway)
        for name, answers_for in (("north", "navy, met"), ("east", "ports")):
            world.agency(name)
            self.channel(name, answers_for=answers_for)

    def channel(self, name, **keys):
        self.world.apply(
            "channels", name=name, kind="peer", url="http://127.0.0.1:9", token="t", agency=name, **keys
        )

    def envelopes(self, name):
        return [edxl.envelope_of(message.cap) for message in self.gateway.taken if message.address == name]

    def got(self, name):
        return [cap.read(envelope.alert_xml).alert for envelope in self.envelopes(name)]

    def kinds(self, name):
        return [message.msg_type for message in self.got(name)]

    def reply(self, name, original, kind, note=None):
        xml = alert(msgType=kind, scope="Private", addresses="hub", references=original.reference, note=note)
        assert self.world.issue(xml, name)["state"] == "logged"
        return xml


@pytest.fixture
def peers(world, monkeypatch):
    return Peers(world, monkeypatch)
