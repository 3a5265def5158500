"""The alarm for devices whose heartbeats stop."""

from datetime import timedelta

import pytest

from tests.manage.desk import Desk, url
from tocsin.alerts import alarms
from tocsin.delivery import devices, ears, health
from tocsin.directory.models import Channel


@pytest.fixture
def sirens(world):
    world.apply("channels", name="sirens", kind="mqtt", host="127.0.0.1", port=9, silent_minutes=10)
    return Channel.objects.get(name="sirens")


def standing_after(world, minutes):
    world.clock.shift(timedelta(minutes=minutes))
    devices.review()
    return sorted(alarms.standing().values_list("title", flat=True))


def test_a_silent_device_is_told_of_until_it_is_heard_or_forgotten(world, sirens):
    for name in ("harbour", "school"):
        ears.note_heartbeat(sirens.pk, name, "")
    assert standing_after(world, 9) == []
    assert standing_after(world, 2) == ["The device harbour is silent", "The device school is silent"]
    world.do("devices")
    assert len(world.officer.texts) == 2
    ears.note_heartbeat(sirens.pk, "school", "")
    assert standing_after(world, 1) == ["The device harbour is silent"]
    Desk(world.user("ada", "administrator")).post(url("channel_forget_device", sirens), {"name": "harbour"})
    assert standing_after(world, 1) == []


def test_many_silent_devices_are_one_alarm_and_a_dead_link_is_not_blamed_on_them(world, sirens):
    for number in range(40):
        ears.note_heartbeat(sirens.pk, f"siren-{number}", "")
    health.note_probe(sirens.pk, "No answer.")
    assert standing_after(world, 11) == []
    health.note_probe(sirens.pk, "")
    assert standing_after(world, 1) == ["40 devices are silent"]
