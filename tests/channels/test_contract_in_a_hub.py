"""What every kind's recipients see of an alert's life, with the real engine and the kind's counterpart."""

import logging
from datetime import timedelta

import pytest

from tests.channels.sending import eventually
from tests.manage.desk import Desk, url
from tests.support import alerts
from tests.support.world import counted
from tocsin.channels import build
from tocsin.channels.base import Medium
from tocsin.delivery.models import Delivery
from tocsin.directory import channels
from tocsin.directory.models import Channel


@pytest.mark.one_database
def test_from_an_exercise_to_a_cancel_and_a_test_from_the_console(bare_world, kind, gateway, caplog):
    world, medium = bare_world, build(kind, gateway.settings).medium
    takes_exercises = "exercise" not in gateway.cannot
    gateway.move_in(world, medium)
    wish = {"exercises": True} if takes_exercises and medium is Medium.CAP else {}
    world.apply("channels", name="tried", kind=kind, **gateway.settings | wish)
    caplog.set_level(logging.DEBUG)

    late = world.accept(gateway.alert("Expired on the way"))
    world.plan()
    world.clock.shift(timedelta(days=2))
    world.work()
    assert counted(world.look(late)) == {"skipped": 1}
    world.clock.shift(timedelta(days=-2))  # A counterpart in another process keeps the real time.

    drill = world.issue(gateway.alert("Practice wave", status="Exercise"))
    if takes_exercises:
        assert eventually(lambda: gateway.has_heard("EXERCISE: Practice wave"))
    else:
        assert (set(counted(drill)) - {"skipped"}, gateway.taken()) == (set(), [])

    warning = gateway.alert("Tsunami is coming")
    world.issue(warning)
    world.clock.shift(timedelta(seconds=1))
    assert eventually(lambda: gateway.has_heard("Tsunami is coming"))
    update = gateway.alert("Second wave is higher", msgType="Update", references=warning.reference)
    world.issue(update)
    assert eventually(lambda: gateway.has_heard("Second wave is higher"))
    assert not gateway.is_called_off()
    world.issue(gateway.alert("Second wave is higher", msgType="Cancel", references=update.reference))
    assert "cancel" in gateway.cannot or eventually(gateway.is_called_off)

    admin, row = Desk(world.user("ada", "administrator")), Channel.objects.get(name="tried")
    before = channels.load(row).settings
    assert admin.submit(url("channel_edit", row)).status_code == 302
    assert channels.load(Channel.objects.get(name="tried")).settings == before
    admin.submit(
        url("channel", row), address=gateway.recipient_id if medium is Medium.PUSH else gateway.address
    )
    world.work()
    test = Delivery.objects.get(plan__notice__channel=row)
    assert test.handed_over, test.detail

    assert not gateway.has_heard("Expired on the way")
    assert gateway.leaks(caplog) == []


@pytest.mark.parametrize("kind", ["mqtt", "eas", "osmo-cbc", "ipaws", "folder", "peer"])
def test_a_restricted_cancel_calls_a_public_warning_off_without_its_words(bare_world, kind, gateway):
    gateway.move_in(bare_world, Medium.CAP)
    bare_world.apply("channels", name="tried", kind=kind, **gateway.settings)
    bare_world.issue(warning := gateway.alert("Tsunami is coming"))
    assert eventually(lambda: gateway.has_heard("Tsunami is coming"))
    sender = warning.reference.partition(",")[0]
    closed = {"scope": "Restricted", "restriction": "wardens", "note": "Operator error", "sender": sender}
    bare_world.issue(alerts.cancel(warning, **closed))
    assert eventually(gateway.is_called_off)
    assert not gateway.has_heard("Operator error") and not gateway.has_heard("wardens")
