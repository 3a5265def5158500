"""Each check-then-write, raced by real threads. They run on both databases."""

from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial

import pytest
from django.db import connection, transaction

from tests.approval.conftest import Office
from tests.support.alerts import cancel, warning
from tests.support.races import at_once, held_open
from tests.support.world import IN_GALLE, counted
from tocsin.alerts import alarms, intake, lifecycle, review
from tocsin.alerts.models import Alarm, Alert, Decision, Notice, State
from tocsin.audit import log
from tocsin.audit.models import Entry
from tocsin.database.turns import concurrent
from tocsin.delivery import batches, leases, planning, schedule
from tocsin.delivery.models import Batch, Delivery
from tocsin.directory import agencies
from tocsin.directory.models import Channel, Hub
from tocsin.web.console.accounts import lockout


def submit(xml):
    return intake.submit(xml, agencies.find("met"), actor="test")


def test_the_audit_chain_has_no_fork_and_no_gap(transactional_db):
    def write(actor):
        for _ in range(10):
            log.record(actor, "raced")

    assert at_once(*(partial(write, actor) for actor in "abcdef")) == [None] * 6
    assert list(Entry.objects.order_by("number").values_list("number", flat=True)) == list(range(1, 61))
    assert log.first_broken() is None


def test_an_alert_that_comes_to_several_nodes_at_once_is_sent_once(world):
    resident, xml = world.person(**IN_GALLE), warning("GALLE")
    results = at_once(*[partial(submit, xml)] * 4)
    assert sorted(result.is_new for result in results) == [False, False, False, True]
    world.work()
    assert len(resident.texts) == 1


def test_a_cancel_that_races_its_warning_always_ends_it(world):
    for _ in range(5):
        xml = warning("GALLE")
        warned, _ = at_once(partial(submit, xml), partial(submit, cancel(xml)))
        assert Alert.objects.get(pk=warned.alert.pk).state == State.CANCELLED


def test_of_approvers_who_act_at_once_one_decides(world):
    office = Office(world)
    alert = office.submitted()
    users = [world.user(name, "approver", agency="district") for name in ("cy", "di", "ed")]

    def act(step, user, **words):
        return partial(step, Alert.objects.get(pk=alert.pk), user, version=alert.version, **words)

    results = at_once(
        act(review.reject, office.approver, reason="No wave."),
        *(act(review.approve, user, confirmed=True) for user in users),
    )
    assert [type(result) for result in results if result] == [lifecycle.WrongState] * 3
    assert Decision.objects.count() == 1
    world.work()
    assert len(office.resident.texts) == (0 if results[0] is None else 1)


def test_guesses_made_all_at_once_gain_nothing(transactional_db):
    guess = partial(lockout.take_try, "ann", lockout.Door.SIGNED_IN)
    results = at_once(*[guess] * (lockout.MOST_TRIES + 3))
    assert [type(result) for result in results if result] == [lockout.Locked] * 3


def test_an_alarm_that_several_workers_notice_is_told_once_and_ended_once(world):
    assert at_once(*[partial(alarms.sound, "link", "A link is down")] * 4) == [None] * 4
    assert (Alarm.objects.count(), Notice.objects.count()) == (1, 1)
    assert at_once(*[partial(alarms.clear, "link")] * 4) == [None] * 4
    assert Notice.objects.count() == 2


def test_each_chore_goes_to_one_of_the_workers(world):
    claims = at_once(*(partial(schedule.claim, owner) for owner in "abcd"))
    assert sorted(chore.name for claim in claims for chore in claim) == sorted(schedule.chores())


def test_several_planners_and_senders_share_the_work_and_repeat_none(world, monkeypatch):
    monkeypatch.setattr(batches, "SIZE", 5)
    world.crowd(40, **IN_GALLE)
    taken, sms = [world.accept(warning("GALLE")) for _ in range(3)], Channel.objects.get(name="sms").pk

    def plan():
        while planning.plan_next(leases.new_owner()):
            pass

    def send():
        owner, sent = leases.new_owner(), []
        while batch := batches.claim(sms, owner):
            sent += [entry[0] for entry in batch.entries]
            batches.settle(batch, [(entry, batches.SENT) for entry in batch.entries], owner)
        return sent

    assert at_once(plan, plan, plan) == [None] * 3
    sent = sorted(pk for share in at_once(send, send, send, send) for pk in share)
    assert sent == sorted(Delivery.objects.filter(medium="sms").values_list("pk", flat=True))
    assert [counted(world.look(alert))["sent"] for alert in taken] == [40] * 3


def test_a_write_outside_any_transaction_waits_its_turn(world):
    def rename():
        with closing(connection):
            return Hub.objects.update(name="Second")

    with ThreadPoolExecutor(1) as thread, held_open(transaction.atomic()):
        renaming = thread.submit(rename)
        assert not wait([renaming], timeout=0.3).done
    assert renaming.result() == 1


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer")
class TestTheHotPath:
    def test_sending_goes_on_during_a_long_transaction(self, world):
        resident = world.person(**IN_GALLE)
        taken = world.accept(warning("GALLE"))
        world.plan()
        with held_open(transaction.atomic()):
            world.work()
        assert (len(resident.texts), world.look(taken)["done"]) == (1, True)

    def test_a_stuck_sender_keeps_neither_alerts_out_nor_others_from_their_batches(self, world):
        resident = world.person(**IN_GALLE)
        world.accept(warning("GALLE", headline="First"))
        world.plan()
        with held_open(concurrent(), lambda: list(Batch.objects.select_for_update())):
            world.issue(warning("GALLE", headline="Second"))
        assert [text.split(".")[0] for text in resident.texts] == ["Second"]

    def test_two_senders_of_one_alert_record_without_waiting_for_each_other(self, world, monkeypatch):
        monkeypatch.setattr(batches, "SIZE", 1)
        world.crowd(3, **IN_GALLE)
        taken, sms = world.accept(warning("GALLE")), Channel.objects.get(name="sms").pk
        world.plan()

        def send(owner):
            batch = batches.claim(sms, owner)
            batches.settle(batch, [(batch.entries[0], batches.SENT)], owner)

        send("first")
        with held_open(concurrent(), partial(send, "stuck")):
            send("brisk")
            assert counted(world.look(taken))["sent"] == 2
        assert counted(world.look(taken))["sent"] == 3

    def test_a_batch_whose_alert_is_cancelled_while_it_is_being_taken_is_not_sent(self, world, monkeypatch):
        world.person(**IN_GALLE)
        world.accept(xml := warning("GALLE"))
        world.plan()
        take = batches._take

        def overtaken(*args):
            take(*args)
            assert at_once(partial(submit, cancel(xml)))[0].is_new

        monkeypatch.setattr(batches, "_take", overtaken)
        assert batches.claim(Channel.objects.get(name="sms").pk, "slow") is None
        assert not Batch.objects.exclude(owner="").exists()
