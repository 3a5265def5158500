import asyncio
import re

from asgiref.sync import sync_to_async
from django.db import connection

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin.channels.base import TryAddressAgain
from tocsin.delivery import planning
from tocsin.delivery.models import Delivery


def first_words(gateway):
    return [message.text.split(".")[0] for message in gateway.taken]


def test_the_backlog_is_sent_by_severity_then_urgency_and_practice_comes_last(world):
    world.person(category="warden", **IN_GALLE)
    world.accept(alert(info(area(codes=["GALLE"]), headline="5"), status="Exercise"))
    for rank, severity, urgency in [
        (4, "Minor", "Immediate"),
        (2, "Severe", "Future"),
        (3, "Unknown", "Past"),
        (1, "Severe", "Expected"),
    ]:
        world.accept(warning("GALLE", headline=str(rank), severity=severity, urgency=urgency))
    world.work()
    assert [re.search(r"(\d)\. ", message.text)[1] for message in world.sms.taken] == list("12345")
    assert world.sms.taken[-1].text.startswith("EXERCISE: ")
    assert [message.priority for message in world.sms.taken] == [2, 2, 1, 0, 0]


def test_responders_go_first(world):
    world.crowd(700, **IN_GALLE)
    warden = world.person(category="warden", **IN_GALLE)
    world.issue(warning("GALLE"))
    assert world.sms.offered[0].address == warden.phone


def test_an_extreme_alert_overtakes_a_backlog_that_is_being_sent(world):
    world.crowd(1500, **IN_GALLE)
    endangered = world.person(**IN_JAFFNA)

    def raise_the_alarm():
        world.accept(warning("JAFFNA"))
        world.plan()
        connection.close()

    async def slowly(message):
        if not alarm:
            alarm.append(asyncio.ensure_future(sync_to_async(raise_the_alarm)()))
        await alarm[0]
        await asyncio.sleep(0 if endangered.texts else 0.2)

    world.sms.before, alarm = slowly, []
    world.issue(warning("GALLE", severity="Minor", headline="Drizzle"))
    assert first_words(world.sms).index("Tsunami warning") < 500
    assert len(world.sms.taken) == 1501


def test_an_extreme_alert_overtakes_one_that_is_being_planned(world, monkeypatch):
    world.crowd(600, **IN_GALLE)
    endangered = world.person(**IN_JAFFNA)
    enter, alarm = planning._Planning._enter, [warning("JAFFNA")]

    def interrupted(self, letters):
        enter(self, letters)
        if alarm and len(letters) > 100:
            world.accept(alarm.pop())

    monkeypatch.setattr(planning._Planning, "_enter", interrupted)
    world.issue(warning("GALLE", severity="Minor"))
    planned = list(Delivery.objects.filter(medium="sms").order_by("pk").values_list("address", flat=True))
    assert planned.index(endangered.phone) < len(planned) - 1 == 600


def test_a_channel_that_hangs_delays_no_other(world):
    world.crowd(600, **IN_GALLE)
    world.person(email="first@example.org", category="warden", sms="", **IN_GALLE)

    async def until_every_text_has_gone(message):
        async with asyncio.timeout(20):
            while len(world.sms.taken) < 600:
                await asyncio.sleep(0.01)

    world.email.before = world.webhook.before = until_every_text_has_gone
    assert world.issue(warning("GALLE"))["deliveries"]["sent"] == 602


def test_a_paced_channel_waits_its_turn(world, monkeypatch):
    world.apply(
        "channels",
        name="sms",
        kind="kannel",
        url="http://127.0.0.1:9/",
        username="u",
        password="p",
        sender="1",
        per_second=50,
    )
    world.crowd(11, **IN_GALLE)
    moments = []

    async def note(message):
        moments.append(asyncio.get_running_loop().time())

    world.sms.before = note
    world.issue(warning("GALLE"))
    # A slow machine can only lengthen this.
    assert moments[-1] - moments[0] >= 0.17


def test_numbers_on_a_dead_route_hold_up_nobody_else(world):
    world.crowd(400, **IN_GALLE)
    reachable = world.person(**IN_JAFFNA)

    async def no_route(message):
        if message.address != reachable.phone:
            raise TryAddressAgain("No route.")

    world.sms.before = no_route
    world.issue(warning("GALLE"))
    world.sms.offered.clear()
    world.accept(warning("JAFFNA", severity="Minor"))
    world.advance(seconds=2)
    assert (world.sms.offered[0].address, len(world.sms.offered)) == (reachable.phone, 401)
