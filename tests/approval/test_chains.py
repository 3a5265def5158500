from datetime import UTC, datetime, timedelta

import pytest

from tests.support.alerts import area, cancel, info, update, warning
from tocsin.alerts import authority, review
from tocsin.alerts.models import Alert
from tocsin.directory.access import NotAllowed
from tocsin.errors import Problem

TWO_LEVELS_WHEN_SEVERE = [{}, {"agency": "met", "min_severity": "Severe"}]


def test_each_level_is_asked_in_turn_and_answers_only_for_itself(office):
    office.rules(approvals=TWO_LEVELS_WHEN_SEVERE)
    chief, colleague = (
        office.world.user("cat", "approver"),
        office.world.user("dan", "approver", agency="district"),
    )
    waiting = office.submitted()
    assert chief.inbox.texts == []
    assert (office.approve(waiting).state, len(chief.inbox.texts)) == ("in_review", 1)
    with pytest.raises(NotAllowed):
        office.approve(waiting, colleague)
    assert office.approve(waiting, chief).state == "released"


def test_one_person_cannot_be_both_levels(office):
    office.rules(approvals=TWO_LEVELS_WHEN_SEVERE)
    chief = office.world.user("cat", "approver")
    with pytest.raises(NotAllowed):
        office.approve(office.approve(office.submitted(), chief), chief)


@pytest.mark.parametrize(
    ("severity", "state"), [("Moderate", "released"), ("Severe", "in_review"), ("Unknown", "in_review")]
)
def test_the_chain_depends_on_severity(office, severity, state):
    office.rules(approvals=TWO_LEVELS_WHEN_SEVERE)
    assert office.approve(office.submitted(severity=severity)).state == state


def test_playing_a_grave_warning_down_takes_its_whole_chain_but_cancelling_takes_one_approver(office):
    office.rules(release="direct")
    office.world.issue(original := warning("GALLE"), "district")
    office.rules(approvals=TWO_LEVELS_WHEN_SEVERE)
    milder = office.submitted(update(original, info(area(codes=["GALLE"]), severity="Minor")))
    assert office.approve(milder).state == "in_review"
    assert office.approve(office.submitted(cancel(original))).state == "released"


def test_a_level_may_lie_with_an_agency_beside_the_issuer(office):
    office.world.agency("state", parent="met")
    office.rules(approvals=[{"agency": "state"}])
    officer = office.world.user("cat", "approver", agency="state")
    waiting = office.submitted()
    assert authority.may_see(officer.agency, waiting)
    assert (len(officer.inbox.texts), office.approver.inbox.texts) == (1, [])
    assert office.approve(waiting, officer).state == "released"


def test_silence_brings_reminders_then_the_alternate_then_the_supervisor_then_the_officers(office):
    world = office.world
    alternate, supervisor = world.user("cat", "approver", agency="district"), world.user("dan", "approver")
    office.approver.alternate, office.approver.supervisor = alternate, supervisor
    office.approver.email = "bob@example.org"
    office.approver.save()
    office.rules(approvals=[{"approvers": ["bob"]}], remind_minutes=3, reminders=1)
    waiting = office.submitted()
    with pytest.raises(NotAllowed):
        office.approve(waiting, alternate)
    calls = []
    for _ in range(8):
        calls.append(
            "".join(
                str(len(user.inbox.texts)) for user in (office.approver, alternate, supervisor, office.author)
            )
        )
        world.advance(minutes=3)
    assert calls == ["1000", "2000", "2100", "2200", "2210", "2220", "2221", "2221"]
    assert office.approver.inbox.texts[1].startswith("Reminder")
    assert len(world.email.taken) == 2
    assert office.approve(waiting, alternate).decisions.get().response_time == timedelta(minutes=24)


def test_reminders_stop_with_the_answer(office):
    office.approve(office.submitted())
    office.world.advance(minutes=30)
    assert len(office.approver.inbox.texts) == 1


def test_with_nobody_to_approve_the_officers_are_told_and_a_new_approver_is_still_asked(office):
    office.approver.is_active = False
    office.approver.save()
    office.submitted()
    assert "Nobody is able to approve" in office.author.inbox.texts[0]
    newcomer = office.world.user("cat", "approver", agency="district")
    office.world.advance(minutes=5)
    assert len(newcomer.inbox.texts) == 1


def test_deferring_pauses_the_reminders(office):
    waiting = office.submitted()
    with pytest.raises(Problem, match="expired by then"):
        review.defer(waiting, office.approver, version=1, until=datetime.now(UTC) + timedelta(days=1))
    review.defer(waiting, office.approver, version=1, until=datetime.now(UTC) + timedelta(minutes=30))
    office.world.advance(minutes=29)
    assert len(office.approver.inbox.texts) == 1
    office.world.advance(minutes=1)
    assert (len(office.approver.inbox.texts), Alert.objects.get().state) == (2, "in_review")


@pytest.mark.parametrize(
    ("block", "state"),
    [
        ({"onset": timedelta(minutes=20)}, "released"),
        ({"onset": timedelta(minutes=40)}, "in_review"),
        ({"urgency": "Immediate"}, "released"),
        ({"urgency": "Expected"}, "in_review"),
        ({"responseType": "AllClear"}, "in_review"),
    ],
)
def test_an_agency_may_release_directly_when_lead_time_is_short(office, block, state):
    office.rules(direct_within_minutes=30)
    assert office.submitted(confirmed=True, **block).state == state


def test_an_author_may_stop_waiting_once_lead_time_has_grown_short(office):
    office.rules(direct_within_minutes=30)
    waiting = office.submitted(onset=timedelta(minutes=40))
    with pytest.raises(NotAllowed):
        review.release_directly(waiting, office.author, version=1, confirmed=True)
    office.world.advance(minutes=11)
    review.release_directly(waiting, office.author, version=1, confirmed=True)
    assert waiting.state == "released"


def test_an_approval_by_telephone_names_both_and_tells_the_approver(office):
    def record(alert, approver):
        review.approve_by_telephone(alert, office.author, approver, version=1, confirmed=True)

    with pytest.raises(NotAllowed):
        record(office.submitted(), office.approver)
    office.rules(phone_approval=True)
    waiting = office.submitted()
    with pytest.raises(NotAllowed):
        record(waiting, office.world.user("cat", "viewer", agency="district"))
    record(waiting, office.approver)
    office.world.work()
    decision = waiting.decisions.get()
    assert (waiting.state, decision.user, decision.recorded_by) == (
        "released",
        office.approver,
        office.author,
    )
    assert "recorded your approval" in office.approver.inbox.texts[-1]
