"""Probes, and the alarm for a dead link."""

from datetime import timedelta

from tests.channels.sending import eventually
from tests.support.alerts import warning
from tests.support.sender import running_sender
from tests.support.world import IN_GALLE, OFFICER
from tocsin.alerts import alarms
from tocsin.channels.base import TryAddressAgain, TryAgain
from tocsin.channels.inbox.channel import Inbox
from tocsin.delivery import health, watching
from tocsin.delivery.models import ChannelHealth
from tocsin.directory.models import Channel


def stay_dead(world, name):
    for _ in range(2):
        health.note_probe(Channel.objects.get(name=name).pk, "No answer.")
        world.clock.shift(watching.ALARM_AFTER)
    world.do("links")


def test_a_link_that_stays_dead_is_told_once_and_so_is_its_return(world, outlet, monkeypatch):
    faults, seen = ["The broker cannot be reached."], ChannelHealth.objects.filter(channel__name="sirens")

    async def probe(channel):
        if faults:
            raise TryAgain(faults[0])

    monkeypatch.setattr(Inbox, "probe", probe)
    outlet("sirens", "cap", probe_seconds=0.02)
    with running_sender():
        assert eventually(health.down)
        watching.review()
        assert not alarms.standing()
        world.clock.shift(watching.ALARM_AFTER)
        assert eventually(lambda: watching.review() or alarms.standing().exists())
        watching.review()
        faults.clear()
        assert eventually(seen.filter(down_since=None).exists)
    world.do("links")
    raised, over = world.officer.texts
    assert raised.startswith("ALARM, The channel sirens is down") and "broker cannot be reached" in raised
    assert over.startswith("Alarm over")


def test_a_dead_sms_gateway_is_told_by_mail_and_by_a_call(world, outlet):
    calls = outlet("calls", "voice")
    world.agency("met", officers=[OFFICER, "duty@example.org"])
    stay_dead(world, "sms")
    assert [message.address for message in (*calls.taken, *world.email.taken)] == [
        OFFICER,
        "duty@example.org",
    ]
    assert world.sms.offered == []


def test_it_is_told_by_another_sms_gateway_before_anyone_is_rung(world, outlet):
    calls, spare = outlet("calls", "voice"), outlet("spare", "sms")
    stay_dead(world, "sms")
    assert (len(spare.taken), calls.offered, world.sms.offered) == (1, [], [])


def test_with_no_other_way_the_dead_channel_itself_is_tried(world):
    stay_dead(world, "sms")
    assert "sms is down" in world.officer.texts[0]


def test_failing_messages_raise_it_too_but_not_one_recipients_fault(world):
    world.person(email="a@example.org", **IN_GALLE)
    world.webhook.fail_with(TryAgain("The webhook answered 503."))
    world.email.fail_with(TryAddressAgain("The mailbox is full."))
    world.issue(warning("GALLE"))
    world.advance(seconds=40)
    world.do("links")
    assert [alarm.key for alarm in alarms.standing()] == ["channel:broadcaster"]
    Channel.objects.filter(name="broadcaster").update(enabled=False)
    world.do("links")
    assert world.officer.texts[-1].endswith("It was turned off.")


def test_a_probe_that_passes_does_not_overrule_messages_that_have_just_failed(world):
    world.webhook.fail_with(TryAgain("The webhook answered 503."))
    world.issue(warning("GALLE"))
    pk = Channel.objects.get(name="broadcaster").pk
    health.note_probe(pk, "")
    assert health.is_in_doubt(pk)
    world.clock.shift(timedelta(minutes=6))
    health.note_probe(pk, "")
    assert not health.is_in_doubt(pk)


def test_a_channel_that_cannot_be_loaded_raises_it_at_once(world):
    Channel.objects.filter(name="email").update(sealed_settings="sealed elsewhere")
    world.do("links")
    assert "cannot be read" in world.officer.texts[0]
