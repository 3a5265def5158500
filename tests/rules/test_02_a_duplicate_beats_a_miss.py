from datetime import UTC, datetime, timedelta, timezone

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, counted
from tocsin.channels.base import Refused, TryAgain
from tocsin.delivery import batches, lane
from tocsin.delivery.models import Batch, Delivery, Plan, Status
from tocsin.directory.models import Channel


def test_the_same_alert_twice_is_sent_once(world):
    resident = world.person(**IN_GALLE)
    xml = warning("GALLE")
    first = world.issue(xml)
    again = world.post(xml.replace(b"<info>", b"\n  <info>"))
    world.work()
    assert (again.status_code, again.json()["id"]) == (200, first["id"])
    assert len(resident.texts) == len(world.webhook.taken) == 1


def test_the_same_name_with_other_content_is_a_conflict_in_any_zone(world):
    now = datetime.now(UTC)
    world.accept(alert(info(area(codes=["GALLE"])), identifier="1", sent=now))
    other = alert(
        info(area(codes=["JAFFNA"])), identifier="1", sent=now.astimezone(timezone(timedelta(hours=2)))
    )
    reply = world.post(other)
    assert reply.status_code == 409
    assert "send an Update" in reply.json()["detail"]


def test_a_retry_backs_off_and_keeps_its_id(world):
    resident = world.person(**IN_GALLE)
    world.sms.fail_with(TryAgain("The gateway is busy."))
    taken = world.issue(warning("GALLE"))
    attempts = []
    for _ in range(8):
        world.advance(seconds=1)
        attempts.append(len(world.sms.offered))
    assert attempts == [2, 2, 3, 3, 3, 3, 4, 4]
    assert (world.look(taken)["done"], Delivery.objects.get(medium="sms").detail) == (
        False,
        "The gateway is busy.",
    )
    world.sms.fail_with(None)
    world.advance(seconds=8)
    assert len(resident.texts) == 1
    assert len({message.id for message in world.sms.offered}) == 1


def test_retries_never_wait_more_than_a_minute():
    assert batches.back_off(5000) == timedelta(minutes=1)


def test_a_refusal_is_not_retried(world):
    world.person(**IN_GALLE)
    world.sms.fail_with(Refused("The number is barred."))
    taken = world.issue(warning("GALLE"))
    world.advance(minutes=5)
    assert (len(world.sms.offered), counted(taken), taken["done"]) == (1, {"sent": 1, "failed": 1}, True)


def test_a_bug_in_a_channel_costs_no_message(world):
    resident = world.person(**IN_GALLE)
    world.sms.fail_with(KeyError("oops"))
    world.issue(warning("GALLE"))
    world.sms.fail_with(None)
    world.advance(seconds=2)
    assert len(resident.texts) == 1


def test_what_a_dead_worker_held_is_sent_within_fifteen_seconds(world):
    resident = world.person(**IN_GALLE)
    world.accept(warning("GALLE"))
    world.plan()
    assert batches.claim(Channel.objects.get(name="sms").pk, "dead")
    world.work()
    assert resident.texts == []
    world.advance(seconds=14)
    assert len(resident.texts) == 1


def test_a_worker_that_lost_its_lease_cannot_take_the_batch_from_its_successor(world):
    world.crowd(2, **IN_GALLE)
    world.accept(warning("GALLE"))
    world.plan()
    frozen = batches.claim(Channel.objects.get(name="sms").pk, "frozen")
    Batch.objects.filter(pk=frozen.pk).update(owner="successor")
    batches.settle(frozen, [(frozen.entries[0], batches.SENT)], "frozen")
    assert len(Batch.objects.get(pk=frozen.pk).entries) == 2
    assert Delivery.objects.filter(status=Status.SENT).count() == 1


def test_planning_again_after_a_crash_adds_only_who_was_missed(world):
    early = world.person(**IN_GALLE)
    world.issue(warning("GALLE"))
    missed = world.person(**IN_GALLE)
    Plan.objects.update(planned_revision=0)
    world.work()
    assert (len(early.texts), len(missed.texts), len(world.webhook.taken)) == (1, 1, 1)


def test_sending_waits_rather_than_run_ahead_of_the_ledger(world, monkeypatch):
    monkeypatch.setattr(lane, "MOST_UNRECORDED", 100)
    world.crowd(600, **IN_GALLE)
    settle, unrecorded = batches.settle, []

    def watched(*args):
        unrecorded.append(
            len(world.sms.offered) - Delivery.objects.filter(medium="sms", status=Status.SENT).count()
        )
        settle(*args)

    monkeypatch.setattr(batches, "settle", watched)
    world.issue(warning("GALLE"))
    assert len(world.sms.taken) == 600
    assert 0 < max(unrecorded) <= 100
