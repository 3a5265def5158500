from datetime import UTC, datetime, timedelta

import pytest

from tests.support.alerts import alert, area, info, warning
from tocsin import cap
from tocsin.alerts import drafts, lifecycle, review
from tocsin.alerts.models import Alert, Content
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import Grant
from tocsin.errors import Problem


def test_nothing_goes_out_until_a_second_person_approves(office):
    waiting = office.submitted()
    assert (waiting.state, office.resident.texts, "<item>" in office.world.feed()) == ("in_review", [], False)
    assert f"/console/alerts/{waiting.pk}/" in office.approver.inbox.texts[0]
    assert (office.approve(waiting).state, len(office.resident.texts)) == ("released", 1)


def test_an_alert_from_the_api_waits_too(office):
    taken = office.world.issue(warning("GALLE"), "district")
    assert (taken["state"], office.resident.texts) == ("in_review", [])
    assert office.approve(Alert.objects.get()).state == "released"


def test_an_alert_is_stamped_and_signed_at_release(office):
    waiting = office.submitted()
    assert not Content.objects.get().signed
    office.world.advance(minutes=7)
    office.approve(waiting)
    sent = cap.read(office.world.webhook.taken[0].cap).alert.sent
    assert sent == datetime.now(UTC).replace(microsecond=0)


def test_nobody_approves_what_they_wrote(office):
    office.author.roles.append("approver")
    with pytest.raises(NotAllowed):
        office.approve(office.submitted(), office.author)


@pytest.mark.parametrize("role", ["administrator", "coordinator", "author", "monitor", "viewer"])
def test_no_other_role_approves(office, role):
    with pytest.raises(NotAllowed):
        office.approve(office.submitted(), office.world.user("cat", role, agency="district"))


@pytest.mark.parametrize("role", ["administrator", "coordinator", "approver", "monitor", "viewer"])
def test_no_other_role_begins_an_alert(office, role):
    with pytest.raises(NotAllowed):
        drafts.create(office.world.user("cat", role), cap.read(warning("GALLE")).alert)


def test_an_approver_from_above_may_approve_but_not_one_from_beside(office):
    office.world.agency("neighbour", parent="met")
    waiting = office.submitted()
    with pytest.raises(NotAllowed):
        office.approve(waiting, office.world.user("cat", "approver", agency="neighbour"))
    assert office.approve(waiting, office.world.user("dan", "approver")).state == "released"


def test_an_edit_voids_approvals_and_bars_its_editor(office):
    office.rules(approvals=[{}, {}])
    cat, dan = (office.world.user(name, "approver", agency="district") for name in ("cat", "dan"))
    waiting = office.approve(office.submitted())
    review.withdraw(waiting, cat, version=1)
    office.reword(waiting, cat, "Better words")
    review.submit(waiting, cat, version=waiting.version, confirmed=True)
    with pytest.raises(NotAllowed):
        office.approve(waiting, cat)
    assert office.approve(waiting, dan).state == "in_review"
    assert office.approve(waiting).state == "released"
    assert office.resident.texts[0].startswith("Better words")


def test_nobody_approves_words_they_have_not_seen(office):
    waiting = office.submitted()
    review.withdraw(waiting, office.author, version=1)
    office.reword(waiting, office.author, "Other words")
    review.submit(waiting, office.author, version=waiting.version, confirmed=False)
    with pytest.raises(review.Stale):
        review.approve(waiting, office.approver, version=1, confirmed=True)


def test_two_editors_never_overwrite_each_other(office):
    mine = office.draft()
    theirs = Alert.objects.get()
    office.reword(mine, office.author, "Mine")
    with pytest.raises(review.Stale):
        office.reword(theirs, office.approver, "Theirs")
    assert Alert.objects.get().headline == "Mine"


def test_approving_twice_sends_once(office):
    waiting = office.submitted()
    again = Alert.objects.get()
    office.approve(waiting)
    with pytest.raises(lifecycle.WrongState):
        office.approve(again)
    assert len(office.resident.texts) == 1


def test_a_real_release_needs_the_second_factor_and_leaves_no_trace_without(office):
    waiting = office.submitted()
    with pytest.raises(review.NeedsSecondFactor):
        review.approve(waiting, office.approver, version=1, confirmed=False)
    office.world.work()
    assert (waiting.state, waiting.decisions.count(), office.resident.texts) == ("in_review", 0, [])
    drill = office.submitted(alert(info(area(codes=["GALLE"])), status="Exercise"))
    review.approve(drill, office.approver, version=1, confirmed=False)
    assert drill.state == "released"


def test_an_officer_may_schedule_a_release(office):
    office.rules(release="direct")
    later = datetime.now(UTC) + timedelta(hours=1)
    with pytest.raises(review.NeedsSecondFactor):
        office.submitted(not_before=later)
    with pytest.raises(Problem, match="expire before"):
        office.submitted(not_before=later + timedelta(days=1), confirmed=True)
    assert office.submitted(not_before=later, confirmed=True).state == "scheduled"
    office.world.advance(minutes=59)
    assert office.resident.texts == []
    office.world.advance(minutes=1)
    assert cap.read(office.world.webhook.taken[0].cap).alert.sent == later.replace(microsecond=0)


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        (lambda: alert(info()), "no area"),
        (lambda: warning("GALLE", expires=timedelta(minutes=-1)), "expire"),
        (lambda: warning("JAFFNA"), "outside its areas"),
    ],
)
def test_a_draft_that_cannot_go_stays_a_draft_and_says_why(office, xml, cause):
    office.rules(areas=["SOUTH"])
    with pytest.raises(Problem, match=cause):
        office.submitted(xml())
    office.world.work()
    assert (Alert.objects.get().state, office.world.sms.taken) == ("draft", [])


def test_returning_needs_a_reason_which_the_author_is_sent(office):
    waiting = office.submitted()
    with pytest.raises(Problem, match="reason"):
        review.send_back(waiting, office.approver, version=1, reason=" ")
    review.send_back(waiting, office.approver, version=1, reason="Name the beaches")
    office.world.work()
    assert (waiting.state, "Name the beaches" in office.author.inbox.texts[0]) == ("draft", True)


def test_a_rejected_alert_cannot_be_revived(office):
    waiting = office.submitted()
    review.reject(waiting, office.approver, version=1, reason="No such quake")
    with pytest.raises(lifecycle.WrongState):
        review.submit(waiting, office.author, version=1, confirmed=True)


def test_lent_authority_works_and_lapses(office):
    stand_in = office.world.user("cat", "viewer", agency="district")
    ends = datetime.now(UTC) + timedelta(minutes=30)
    Grant.objects.create(
        user=stand_in, role="approver", granted_by=office.approver, reason="Night", ends_at=ends
    )
    assert office.approve(office.submitted(), stand_in).state == "released"
    office.world.advance(minutes=30)
    with pytest.raises(NotAllowed):
        office.approve(office.submitted(), stand_in)


def test_a_held_alert_goes_out_once_an_officer_supplies_its_area(office):
    office.rules(release="direct")
    lost = alert(info(area("The low road")), identifier="H1")
    office.world.issue(lost, "district")
    held = Alert.objects.get()
    assert "HELD" in office.author.inbox.texts[0]
    drafts.save(held, office.author, cap.read(warning("GALLE")).alert, version=1)
    assert held.state == "held"
    review.submit(held, office.author, version=2, confirmed=True)
    office.world.work()
    assert (len(office.resident.texts), held.identifier, held.findings) == (1, "H1", [])
    assert office.world.post(lost, "district").status_code == 200


def test_relayed_words_cannot_be_changed_or_templated(office):
    office.world.apply("templates", text="Our own words")
    relayed = drafts.relay(office.author, warning("GALLE", headline="Their words")).alert
    with pytest.raises(Problem, match="word for word"):
        office.reword(relayed, office.author, "Improved")
    review.submit(relayed, office.author, version=1, confirmed=False)
    office.approve(relayed)
    assert office.resident.texts[0].startswith("Their words")
