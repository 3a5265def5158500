import pytest

from tests.desk.clerk import Clerk
from tests.desk.watching import on_shift, quake, subjects
from tocsin.alerts import on_call
from tocsin.alerts.models import Incident, Shift
from tocsin.desk import drafting, sweeps
from tocsin.desk.models import Contact, LogEntry
from tocsin.directory.models import Measure, User

DESK = "/console/duty/"


@pytest.fixture
def mo(world):
    return world.user("mo", "monitor")


@pytest.fixture
def cy(world):
    return on_shift(world.user("cy", "coordinator"), "coordinator", hours=24)


def test_pages_follow_the_desk_from_one_monitor_to_the_next(world, mo, cy):
    nia, clerk = world.user("nia", "monitor"), Clerk(world, mo, DESK)
    clerk.press("Go on duty")
    assert on_call.for_paging(mo.agency) == [mo.phone]
    clerk.follow("Hand over")
    clerk.press("Hand over", to=nia.pk, text="Watch the river gauge.")
    assert on_call.for_paging(mo.agency) == [nia.phone]
    assert nia.inbox.texts == [f"You are on duty: From Mo. http://hub.test{DESK} Watch the river gauge."]
    clerk = Clerk(world, nia, DESK)
    assert "Read · Nia" in clerk.press("I have read it")
    clerk.press("End now")
    assert on_call.for_paging(mo.agency) == [cy.phone]


def test_only_a_coordinator_arranges_others_shifts_and_only_ones_that_can_work(world, mo, cy):
    assert "valid choice" in Clerk(world, mo, f"{DESK}shifts/add/").press("Add a shift", user=cy.pk)
    assert world.client.post(f"{DESK}shifts/{Shift.objects.get().pk}/end/").status_code == 403
    viewer, suspended = world.user("vic", "viewer"), world.user("sue", "approver")
    User.objects.filter(pk=suspended.pk).update(measure=Measure.SUSPENDED)
    mute, clerk = world.user("mute", "monitor", phone=""), Clerk(world, cy, f"{DESK}shifts/add/")
    assert "could not be paged" in clerk.press("Add a shift", user=mute.pk)
    assert "could not answer" in clerk.press("Add a shift", user=viewer.pk)
    assert "could not answer" in clerk.press("Add a shift", user=suspended.pk, post="executive")
    assert "not in the past" in clerk.press("Add a shift", user=mo.pk, ends_at="2020-01-01T00:00")
    assert "31 days at most" in clerk.press("Add a shift", ends_at="2999-01-01T00:00")
    assert Shift.objects.count() == 1


def test_an_overdue_sweep_reminds_the_monitor_once_and_then_the_coordinator(world, mo, cy):
    def after(minutes):
        world.advance(minutes=minutes)
        world.do("sweeps")
        return [subjects(user.inbox).count("The sweep is overdue") for user in (mo, cy)]

    assert after(120) == [0, 0]  # Nobody is on duty.
    on_shift(mo)
    assert [after(29), after(2), after(10), after(20), after(60)] == [[0, 0], [1, 0], [1, 0], [2, 1], [2, 1]]
    clerk, checklist = Clerk(world, mo, DESK), sweeps.checklist(mo.agency)
    assert "Overdue since" in clerk.text
    assert "say what is wrong" in clerk.press("Record the sweep", in_order=checklist[1:])
    assert "Overdue" not in clerk.press("Record the sweep", in_order=checklist[1:], remark="No quake feed")
    assert cy.inbox.texts[-1].startswith("A sweep found a problem: No quake feed")
    assert [after(29), after(2)] == [[2, 1], [3, 1]]

    Clerk(world, cy, f"{DESK}routine/").press("Save", sweep_minutes="0", checklist="Radio\nGenerator")
    assert (after(90), sweeps.checklist(mo.agency)) == ([3, 1], ["Radio", "Generator"])


def test_a_fault_is_told_to_the_coordinator_and_stands_until_it_is_mended(world, mo, cy):
    clerk = Clerk(world, mo, f"{DESK}fault/")
    clerk.press("Report a fault", equipment="HF radio", text="No power")
    assert subjects(cy.inbox) == ["Equipment fault"]
    world.agency("rivers")
    assert "HF radio" not in Clerk(world, world.user("rio", "monitor", agency="rivers"), DESK).text
    assert world.client.post(f"{DESK}log/{LogEntry.objects.get().pk}/settle/").status_code == 404
    clerk.follow("It is mended")
    seen = clerk.press("Mark as mended", outcome="New fuse")
    assert ("New fuse" in seen, "It is mended" in seen) == (True, False)


def test_a_hotline_call_opens_or_joins_an_incident_and_no_alert_names_the_caller(world, mo):
    clerk = Clerk(world, mo, f"{DESK}call/")
    clerk.press("Log a hotline call", caller="Sunil, 0771234567", text="The sea is drawing back", about="new")
    incident = Incident.objects.get(title="The sea is drawing back")
    clerk.open(f"{DESK}call/")
    assert "Boats aground" in clerk.press(
        "Log a hotline call", caller="Port", text="Boats aground", about=incident.pk
    )
    assert clerk.path == incident.console_path
    assert "0771234567" in clerk.open(f"{DESK}log/?kind=call")
    assert "0771234567" not in repr(drafting.draft(world.user("ann", "author"), incident, "").message)


def test_contacts_are_kept_reviewed_and_offered_where_they_are_needed(world, mo, cy):
    for book, heading, name in (
        ("sources", "Earthquake", "Mines"),
        ("sources", "Flood", "Irrigation"),
        ("staff", "executive", "Eve"),
    ):
        clerk = Clerk(world, cy, f"/console/contacts/add/?list={book}")
        clerk.press("Save", heading=heading, name=name, phone="011 234 5678")
    seen = Clerk(world, mo, quake().console_path).text
    assert ("Mines" in seen, "Irrigation" in seen, "Eve" in seen) == (True, False, True)
    assert clerk.press("I have checked this list").count("Due for review") == 1
    world.do("contact-reviews")
    assert cy.inbox.texts[-1].endswith("/console/contacts/ Second sources")
    world.advance(days=91)
    assert clerk.open("/console/contacts/").count("Due for review") == 2
    clerk.follow("Irrigation")
    clerk.follow("Remove")
    clerk.press("Remove Irrigation")
    assert Contact.objects.count() == 2
