"""Calls that find the number busy, or nobody there."""

import pytest

from tests.support.alerts import cancel, warning
from tests.support.twilio import twilio_stand_in
from tests.support.world import IN_GALLE, Gateway, counted
from tocsin.channels import calling
from tocsin.channels.base import Unanswered
from tocsin.channels.twilio_voice import endings
from tocsin.channels.twilio_voice.channel import TwilioVoice
from tocsin.delivery import receipts
from tocsin.delivery.models import Delivery, Redial


@pytest.fixture
def line(world, monkeypatch):
    with twilio_stand_in() as twilio:
        world.apply("channels", name="calls", kind="twilio-voice", **twilio.settings | {"per_second": 1000})
    monkeypatch.setattr(TwilioVoice, "send", gateway := Gateway())
    world.person(sms="", voice="+94912234567", **IN_GALLE)
    return gateway


def calls_after(world, line, seconds):
    world.advance(seconds=seconds)
    world.do("redials")
    return len(line.offered)


def report(receipt):
    receipts.record([(Delivery.objects.filter(medium="voice").earliest("pk").pk, receipt)])


def test_a_phone_that_rings_unanswered_is_rung_twice_more_and_then_left(world, line):
    line.fail_with(Unanswered("Nobody answered."))
    world.issue(warning("GALLE"))
    assert [calls_after(world, line, seconds) for seconds in (119, 1, 119, 1, 600)] == [1, 2, 2, 3, 3]
    assert len({message.id for message in line.offered}) == 1
    assert Delivery.objects.get(medium="voice").get_status_display() == "failed"


@pytest.mark.parametrize("ending", ["busy", "no-answer"])
def test_a_call_that_twilio_could_not_connect_is_placed_again_until_it_is_answered(world, line, ending):
    taken = world.issue(warning("GALLE"))
    for _ in range(2):
        report(endings.read({"CallStatus": ending}, ""))
    assert [calls_after(world, line, 120) for _ in range(2)] == [2, 2]
    report(calling.PRESSED)
    report(calling.BUSY)  # The first call's, very late.
    assert calls_after(world, line, 120) == 2
    assert counted(world.look(taken))["acknowledged"] == 1


def test_a_cancelled_warning_is_not_rung_again(world, line):
    line.fail_with(Unanswered("Nobody answered."))
    world.issue(first := warning("GALLE"))
    world.issue(cancel(first))
    assert (calls_after(world, line, 120), Redial.objects.count()) == (1, 0)
