import pytest

from tests.desk.clerk import Clerk
from tocsin.alerts import follow_ups, review
from tocsin.alerts.models import Alert
from tocsin.directory.access import NotAllowed


def page_of(alert):
    return f"/console/alerts/{alert.pk}/"


@pytest.fixture
def live(office):
    alert = office.approve(office.submitted())
    office.world.clock.shift(5)
    return alert


def test_an_approver_withdraws_a_false_alarm_with_a_second_approver(office, live):
    second = office.world.user("cy", "approver", agency="district")
    clerk = Clerk(office.world, office.approver, page_of(live))
    assert "Only you can approve" not in clerk.press("False alarm")
    clerk.press("Send for approval")
    draft = Alert.objects.get(msg_type="Cancel")
    with pytest.raises(NotAllowed):
        office.approve(draft)
    assert (len(office.resident.texts), office.author.inbox.texts) == (1, [])
    office.approve(draft, second)
    assert "FALSE ALARM" in office.resident.texts[1]


def test_the_only_approver_calls_an_author_and_is_still_the_second_person(office, live):
    for _double_click in range(2):
        text = Clerk(office.world, office.approver, page_of(live)).press("False alarm")
    assert "Only you can approve this" in text
    draft = Alert.objects.get(msg_type="Cancel")
    [call] = office.author.inbox.texts
    assert call.startswith("Bob needs an author")
    assert page_of(draft) in call
    review.submit(draft, office.author, version=1, confirmed=False)
    office.approve(draft)
    assert "FALSE ALARM" in office.resident.texts[1]


def test_an_approver_cannot_approve_an_update_that_they_began(office, live):
    [draft] = follow_ups.begin(office.approver, [live], follow_ups.Kind.UPDATE)
    review.submit(draft, office.author, version=1, confirmed=False)
    with pytest.raises(NotAllowed):
        office.approve(draft)


def test_another_agency_s_approver_cannot_correct(office, live):
    office.world.agency("other", parent="met")
    with pytest.raises(NotAllowed):
        follow_ups.begin(office.world.user("di", "approver", agency="other"), [live], follow_ups.Kind.CANCEL)
