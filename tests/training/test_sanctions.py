from datetime import timedelta

import pytest
from django.utils import timezone

from tests.accounts.steps import as_user
from tests.training.pupil import Pupil
from tocsin.alerts import on_call, review
from tocsin.alerts.models import Shift
from tocsin.directory import access, grants, users
from tocsin.directory.access import NotAllowed, Right
from tocsin.errors import Problem
from tocsin.training import certificates, sanctions
from tocsin.training.models import Misuse
from tocsin.training.records import Record
from tocsin.training.sanctions import Kind


@pytest.fixture
def cora(world, office):
    return world.user("cora", "coordinator", agency="district")


@pytest.fixture
def decide(world, cora):
    def decide(user, kind, by=cora, **more):
        remarks = sanctions.decide(user, kind, reason="Careless.", by=by, **more)
        world.work()
        return remarks

    return decide


def test_suspension_bites_in_an_open_session_leaves_practice_and_ends_by_itself(world, office, cora, decide):
    ann, draft = office.author, office.draft()
    grants.lend(ann, "approver", hours=72, reason="Cover", by=cora)
    now = timezone.now()
    ann.shifts.create(
        agency=ann.agency, post=Shift.Post.MONITOR, starts_at=now, ends_at=now + timedelta(hours=8)
    )
    session = as_user(ann)
    assert "roster" in decide(ann, Kind.SUSPENSION, days=1)[0]

    refused = session.post(f"/console/alerts/{draft.pk}/submit/", {"version": 1})
    assert (refused.status_code, "authority is suspended" in refused.text) == (403, True)
    assert "suspended" in ann.inbox.texts[-1]
    assert ann.phone not in on_call.for_paging(ann.agency)
    with pytest.raises(Problem, match="cannot be lent"):
        grants.lend(ann, "approver", hours=1, reason="Cover", by=cora)
    pupil = Pupil(ann)
    assert "waits for approval" in pupil.step(pupil.write(), "submit")
    world.advance(days=1)
    assert access.roles(ann) == {"author"}


def test_revocation_signs_out_and_outlasts_new_roles(world, office, decide):
    ann, root = office.author, world.user("root", "administrator")
    session = as_user(ann)
    decide(ann, Kind.REVOCATION)
    assert session.get("/console/").url.startswith("/console/login/")
    users.edit(ann, by=root, roles=["approver"])
    assert as_user(ann).get("/console/").status_code == 403
    decide(ann, Kind.REINSTATEMENT)
    assert access.may(ann, Right.APPROVE)


def test_an_alert_that_waited_for_them_goes_to_the_next_in_line_at_once(world, office, decide):
    deputy = world.user("dee", "approver", agency="met")
    alert = office.submitted()
    assert deputy.inbox.texts == []
    decide(office.approver, Kind.SUSPENSION)
    assert "waits for approval" in deputy.inbox.texts[0]
    with pytest.raises(NotAllowed):
        office.approve(alert)
    office.approve(alert, deputy)
    assert len(office.resident.texts) == 1


def test_their_approval_of_what_has_not_gone_out_lapses(world, office, decide):
    chief, colleague = world.user("chief", "approver"), world.user("dee", "approver", agency="district")
    office.rules(approvals=[{}, {"agency": "met"}])
    half_way, out = (
        office.approve(office.submitted()),
        office.approve(office.approve(office.submitted()), chief),
    )
    later = office.submitted(not_before=timezone.now() + timedelta(minutes=10))
    office.approve(office.approve(later), chief)

    assert len(decide(office.approver, Kind.REVOCATION)) == 2
    assert "HELD" in office.author.inbox.texts[-1]
    world.advance(minutes=11)
    for alert in (half_way, out, later):
        alert.refresh_from_db()
    assert (out.state, later.state, len(office.resident.texts)) == ("released", "held", 1)
    assert office.approve(half_way, colleague).state == "in_review"
    assert office.approve(half_way, chief).state == "released"


def test_on_probation_a_second_person_is_needed_even_where_release_is_direct(world, office, cora, decide):
    office.rules(release="direct")
    decide(office.author, Kind.PROBATION, days=30)
    draft = office.draft()
    assert "Send for approval" in as_user(office.author).get(f"/console/alerts/{draft.pk}/").text
    review.submit(draft, office.author, version=1, confirmed=True)
    world.work()
    assert (draft.state, office.resident.texts) == ("in_review", [])
    assert "Warn 1 person" in as_user(office.approver).get(f"/console/alerts/{draft.pk}/").text
    assert office.approve(draft).state == "released"

    office.rules(direct_within_minutes=30)
    assert office.submitted(confirmed=True, urgency="Immediate").state == "released"
    decide(office.approver, Kind.PROBATION)
    assert access.rights(office.approver) == {Right.VIEW}
    assert Record(office.author).needs_retraining
    certificates.record(office.author, kind="refresher", passed_on=certificates.today(), by=cora)
    assert not Record(office.author).needs_retraining


def test_who_may_decide(world, office, cora, decide):
    root, above = world.user("root", "administrator"), world.user("top", "coordinator")
    for user, by in ((cora, cora), (above, cora), (office.approver, office.author)):
        with pytest.raises(NotAllowed):
            decide(user, Kind.SUSPENSION, by=by)
    with pytest.raises(Problem, match="last administrator"):
        decide(root, Kind.SUSPENSION, by=above)
    root.refresh_from_db()
    assert access.may(root, Right.MANAGE)
    decide(office.author, Kind.SUSPENSION, by=above)
    with pytest.raises(Problem, match="only it can ease"):
        decide(office.author, Kind.REINSTATEMENT)
    with pytest.raises(Problem, match="end by themselves"):
        decide(office.author, Kind.REVOCATION, days=3)


def test_a_harsher_measure_is_no_way_round_one_from_above(world, office, decide):
    ann = office.author
    decide(ann, Kind.PROBATION, days=30, by=world.user("top", "coordinator"))
    with pytest.raises(Problem, match="last as long"):
        decide(ann, Kind.SUSPENSION, days=1)
    decide(ann, Kind.SUSPENSION)
    with pytest.raises(Problem, match="only it can ease"):
        decide(ann, Kind.REINSTATEMENT)
    decide(ann, Kind.PROBATION, days=31)
    world.advance(days=30, hours=1)
    decide(ann, Kind.REINSTATEMENT)
    assert access.measure_on(ann) == ""


def test_misuse_is_told_at_once_and_hidden_from_the_user_concerned(world, office, cora):
    above = world.user("top", "coordinator")
    report = {"user": cora.pk, "kind": "security", "account": "Her <i>password</i> is on the screen."}
    reporter = as_user(office.author)
    for _click in range(2):
        assert "Being told now: Top" in reporter.post("/console/training/report/", report, follow=True).text
    world.work()
    page = f"/console/training/misuse/{Misuse.objects.get().pk}/"
    assert (page in above.inbox.texts[0], cora.inbox.texts) == (True, [])
    assert as_user(cora).get(page).status_code == 404
    assert "misuse" not in as_user(cora).get("/console/audit/").text.lower()
    decided = as_user(above).post(page, {"kind": "retraining", "reason": "A first slip."}, follow=True).text
    assert ("&lt;i&gt;password" in decided, "A first slip." in decided) == (True, True)
    assert "told to retrain" in as_user(cora).get("/console/").text
