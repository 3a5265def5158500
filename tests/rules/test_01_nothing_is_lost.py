import pytest

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, counted
from tocsin import cap
from tocsin.alerts import drafts, lifecycle
from tocsin.alerts.models import Alert, Content, State
from tocsin.audit import log
from tocsin.audit.models import Entry


def test_an_alert_accepted_while_no_worker_runs_is_sent_when_one_does(world):
    resident = world.person(**IN_GALLE)
    accepted = world.accept(warning("GALLE"))
    assert (accepted["state"], accepted["done"], resident.texts) == ("released", False, [])
    world.advance(minutes=5)
    assert len(resident.texts) == 1
    assert world.look(accepted)["done"]


def test_the_bytes_received_are_kept(world):
    xml = b"\xef\xbb\xbf" + warning("GALLE").replace(b"Actual", b"actual") + b"\r\n<!-- as it came -->"
    world.accept(xml)
    assert bytes(Content.objects.get().received) == xml


def test_release_commits_whole_or_not_at_all(world, monkeypatch):
    def broken(*_):
        raise OSError("The disk is full.")

    monkeypatch.setattr(cap, "sign", broken)
    with pytest.raises(OSError, match="disk is full"):
        world.post(warning("GALLE"))
    assert not Alert.objects.exists()
    assert not Entry.objects.filter(action__startswith="alert.").exists()


def test_a_released_alert_cannot_be_edited(world):
    world.accept(warning("GALLE"))
    with pytest.raises(lifecycle.WrongState):
        drafts.save(
            Alert.objects.get(), world.user("ann", "author"), cap.read(warning("JAFFNA")).alert, version=1
        )
    assert b"GALLE" in Content.objects.get().signed


@pytest.mark.parametrize("ended", ["superseded", "cancelled", "expired", "rejected", "logged"])
def test_an_alert_that_has_ended_goes_nowhere(world, ended):
    world.accept(warning("GALLE"))
    Alert.objects.update(state=ended)
    for state in State:
        with pytest.raises(lifecycle.WrongState):
            lifecycle.move(Alert.objects.get(), state, actor="someone")


def test_of_two_who_move_an_alert_at_once_only_the_first_does(world):
    world.accept(alert(info(area("Nowhere"))))
    one, other = Alert.objects.get(), Alert.objects.get()
    lifecycle.move(one, State.REJECTED, actor="one")
    with pytest.raises(lifecycle.WrongState, match="Someone else"):
        lifecycle.move(other, State.CANCELLED, actor="other")


def test_an_alert_that_cannot_be_planned_holds_up_no_other_and_is_tried_again(world, monkeypatch):
    resident = world.person(**IN_GALLE)
    stuck = world.accept(warning("GALLE", headline="Stuck"))
    kept = Content.objects.get().message
    Content.objects.update(message="{")
    world.issue(warning("GALLE", headline="Fine", severity="Minor"))
    assert [text.split(".")[0] for text in resident.texts] == ["Fine"]
    assert "STUCK" in world.officer.texts[0]
    Content.objects.filter(alert=stuck["id"]).update(message=kept)
    world.advance(seconds=6)
    assert counted(world.look(stuck)) == {"sent": 2}


def test_every_step_is_in_an_unbroken_audit_log(world):
    taken = world.issue(warning("GALLE"))
    world.advance(hours=3)
    steps = Entry.objects.filter(subject=taken["id"]).order_by("number")
    assert [step.action for step in steps] == ["alert.received", "alert.released", "alert.expired"]
    assert log.first_broken() is None
