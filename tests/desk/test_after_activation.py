import pytest

from tests.desk.clerk import Clerk
from tests.desk.watching import on_shift, subjects
from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, review
from tocsin.desk import roster
from tocsin.errors import Problem


def test_those_on_call_hear_of_what_the_desk_sent_unless_they_took_part(world):
    world.agency("district", parent="met", release="approval")
    world.person(**IN_GALLE)
    ann = world.user("ann", "author", agency="district")
    cora = on_shift(world.user("cora", "coordinator", agency="district"), "coordinator")
    eve = on_shift(world.user("eve", "approver", agency="district"), "executive")
    alert = drafts.create(ann, cap.read(warning("GALLE")).alert)
    review.submit(alert, ann, version=1, confirmed=False)
    world.work()
    assert cora.inbox.texts == []
    review.approve(alert, eve, version=1, confirmed=True)
    world.work()
    assert subjects(cora.inbox) == ["An alert has gone out"]
    assert subjects(eve.inbox) == ["Alert waits for approval"]


def test_an_alert_that_a_system_posted_wakes_nobody(world):
    world.person(**IN_GALLE)
    cora = on_shift(world.user("cora", "coordinator"), "coordinator")
    assert world.issue(warning("GALLE"))["state"] == "released"
    assert cora.inbox.texts == []


def test_a_coordinator_calls_in_staff_who_are_off_duty(world):
    cora, at_desk = world.user("cora", "coordinator"), on_shift(world.user("ann", "author"))
    called, spared = world.user("mo", "monitor"), world.user("nia", "monitor")
    world.user("vic", "viewer")
    clerk = Clerk(world, cora, "/console/duty/")
    clerk.follow("Call staff in")
    assert clerk.page.xpath("//input[@name='people']/@value") == [str(called.pk), str(spared.pk)]
    log = clerk.press("Call staff in", people=called.pk, text="Tsunami warning out. Come to the hub.")
    assert "Staff called in · Cora · Mo" in log
    assert called.inbox.texts == [
        f"You are needed at the desk: From Cora, {cora.phone}. Tsunami warning out. Come to the hub."
    ]
    assert spared.inbox.texts == []
    with pytest.raises(Problem, match="off duty"):
        roster.call_in(cora, [at_desk], "Come")
