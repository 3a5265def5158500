import time
from datetime import UTC, datetime, timedelta, timezone

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, counted
from tocsin.alerts.models import Content
from tocsin.channels.base import TryAgain
from tocsin.delivery.models import Delivery


def test_an_alert_that_arrives_expired_is_stored_and_not_sent(world):
    world.person(**IN_GALLE)
    taken = world.issue(warning("GALLE", expires=timedelta(seconds=-1)))
    assert (taken["state"], taken["done"], world.sms.offered, world.webhook.offered) == (
        "expired",
        True,
        [],
        [],
    )


def test_retries_end_at_expiry_and_keep_their_cause(world):
    world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("The gateway is down."))
    taken = world.issue(warning("GALLE", expires=timedelta(minutes=10)))
    world.sms.fail_with(None)
    world.advance(minutes=10)
    taken = world.look(taken)
    assert (taken["state"], taken["done"], taken["deliveries"]["failed"]) == ("expired", True, 1)
    assert (world.sms.taken, Delivery.objects.get(medium="sms").detail) == ([], "The gateway is down.")


def test_expiry_stops_a_batch_in_mid_send(world):
    world.crowd(300, **IN_GALLE)

    async def expire(message):
        world.clock.shift(timedelta(minutes=1))

    world.sms.before = expire
    taken = world.issue(warning("GALLE", expires=timedelta(seconds=170)))
    assert len(world.sms.taken) == 3
    assert (taken["deliveries"]["queued"], taken["done"]) == (0, True)


def test_the_gateway_is_told_when_each_reader_s_own_block_ends(world):
    people = [world.person(**IN_GALLE), world.person(**IN_JAFFNA), world.person(areas="MATARA")]
    hours = {"GALLE": 1, "JAFFNA": 5, "MATARA": -1}
    world.issue(alert(*(info(area(codes=[code]), expires=timedelta(hours=h)) for code, h in hours.items())))
    left = {message.address: round((message.expires_at - time.time()) / 3600) for message in world.sms.taken}
    assert left == {people[0].phone: 1, people[1].phone: 5}


def test_no_expires_means_a_day(world):
    taken = world.issue(warning("GALLE", expires=None))
    world.advance(hours=23, minutes=59)
    assert "<item>" in world.feed()
    world.advance(minutes=1)
    assert (world.look(taken)["state"], "<item>" in world.feed()) == ("expired", False)
    yesterday = datetime.now(UTC) - timedelta(hours=25)
    assert world.issue(alert(info(area(codes=["GALLE"]), expires=None), sent=yesterday))["state"] == "expired"


def test_a_future_effective_delays_nothing(world):
    resident = world.person(**IN_GALLE)
    world.issue(warning("GALLE", effective=timedelta(hours=1)))
    assert len(resident.texts) == 1


def test_a_profile_may_make_it_wait(world, tmp_path):
    world.use_profile(tmp_path, "wait_for_effective = true")
    resident = world.person(**IN_GALLE)
    taken = world.issue(warning("GALLE", effective=timedelta(hours=1)))
    world.advance(minutes=59)
    assert (taken["state"], taken["done"], resident.texts) == ("scheduled", False, [])
    world.advance(minutes=1)
    assert counted(world.look(taken)) == {"sent": 2}


def test_a_scheduled_alert_whose_agency_lost_its_authority_is_held(world, tmp_path):
    world.use_profile(tmp_path, "wait_for_effective = true")
    world.agency("district", parent="met")
    taken = world.issue(warning("GALLE", effective=timedelta(hours=1)), "district")
    world.agency("district", parent="met", events=["Flood"])
    world.advance(hours=1)
    assert world.look(taken)["state"] == "held"
    assert "may not warn of" in world.officer.texts[0]


def test_years_that_stand_for_never_break_nothing(world):
    resident = world.person(category="warden", **IN_GALLE)
    west = timezone(timedelta(hours=-8))
    first, last = datetime(1, 1, 1, tzinfo=UTC), datetime(9999, 12, 31, 23, 59, tzinfo=west)
    assert world.issue(warning("GALLE", onset=first, expires=last))["state"] == "released"
    assert world.client.get(resident.link).status_code == 200
    assert world.issue(warning("GALLE", expires=first))["state"] == "expired"
    assert world.issue(alert(info(expires=None), sent=last))["state"] == "held"


def test_one_alert_that_cannot_be_moved_does_not_stop_the_clock(world, tmp_path):
    world.use_profile(tmp_path, "wait_for_effective = true")
    resident = world.person(**IN_GALLE)
    damaged, _ = (world.issue(warning("GALLE", effective=timedelta(hours=1))) for _ in range(2))
    Content.objects.filter(alert=damaged["id"]).update(message="[]")
    world.advance(hours=1)
    assert len(resident.texts) == 1
