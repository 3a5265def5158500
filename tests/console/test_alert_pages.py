"""The buttons of an alert's page, pressed as a browser would press them."""

import pytest
from lxml import html

from tests.support.accounts import code_for
from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts
from tocsin.alerts.models import Alert, Incident
from tocsin.channels.base import Refused

GALLE = area("Galle", codes=["GALLE"])


class Desk:
    def __init__(self, world):
        self.world, self.client = world, world.client
        world.agency("district", parent="met", release="approval", phone_approval=True)
        self.ann = world.user("ann", "author", agency="district")
        self.bob = world.user("bob", "approver", agency="district")
        self.resident = world.person(category="warden", **IN_GALLE)

    def open(self, user, path):
        self.client.force_login(user)
        return self._show(self.client.get(path))

    def draft(self, xml=None):
        self.alert = drafts.create(self.ann, cap.read(xml or warning("GALLE")).alert)
        self.path = f"/console/alerts/{self.alert.pk}/"
        return self.open(self.ann, self.path)

    def form_of(self, label, **typed):
        [button] = [b for b in self.page.iter("button") if b.text_content().strip() == label]
        form = (
            self.page.get_element_by_id(button.get("form"))
            if button.get("form")
            else next(button.iterancestors("form"))
        )
        pressed = {button.get("name"): button.get("value")} if button.get("name") else {}
        return button.get("formaction") or form.action, dict(form.form_values()) | pressed | typed

    def press(self, label, **typed):
        reply = self.client.post(*self.form_of(label, **typed), follow=True)
        self.world.work()
        return self._show(reply)

    def _show(self, reply):
        self.page = html.fromstring(reply.content)
        return " ".join(self.page.find(".//main").text_content().split())


@pytest.fixture
def desk(world):
    return Desk(world)


def test_the_review_page_states_the_consequence_and_the_release_wants_a_code(desk):
    assert "This is REAL. 1 person will be warned." in desk.draft()
    assert "Waiting for Bob" in desk.press("Send for approval")
    assert "waits for Bob" in desk.open(desk.bob, "/console/")
    desk.open(desk.bob, desk.path)
    assert "Enter a code" in desk.press("Warn 1 person")
    assert "That code is not right" in desk.press("Warn 1 person", code="000000")
    assert desk.resident.texts == []
    desk.world.clock.shift(5)
    assert "Released." in desk.press("Warn 1 person", code=code_for(desk.world, desk.bob))
    assert len(desk.resident.texts) == 1


def test_a_double_click_sends_once_and_shows_no_error(desk):
    desk.draft()
    desk.press("Send for approval")
    desk.open(desk.bob, desk.path)
    click = desk.form_of("Warn 1 person", code=code_for(desk.world, desk.bob))
    replies = [desk.client.post(*click) for _ in range(2)]
    desk.world.work()
    assert ([reply.status_code for reply in replies], len(desk.resident.texts)) == ([302, 302], 1)


def test_an_exercise_says_so_on_the_page_and_on_its_buttons_and_wants_no_code(desk):
    shown = desk.draft(alert(info(GALLE), status="Exercise"))
    assert ("REAL" in shown, "practice" in desk.page.body.classes) == (False, True)
    desk.press("Send the EXERCISE for approval")
    desk.open(desk.bob, desk.path)
    assert "Nothing was sent to the public" in desk.press("Send the EXERCISE to 1 participant")
    assert desk.resident.texts[0].startswith("EXERCISE")


def test_a_test_ends_by_saying_that_nothing_was_sent(desk):
    desk.draft(alert(info(GALLE), status="Test"))
    assert "Nothing was sent." in desk.press("Log the TEST")


def test_returning_rejecting_and_deferring(desk):
    desk.draft()
    desk.press("Send for approval")
    desk.open(desk.bob, desk.path)
    assert "Bob deferred it" in desk.press("Defer")
    assert "Give a reason" in desk.press("Return to the author")
    desk.press("Return to the author", reason="Name the <beaches>")
    assert "Bob returned it: “Name the <beaches>”" in desk.open(desk.ann, desk.path)
    desk.press("Send for approval")
    desk.open(desk.bob, desk.path)
    assert "Nobody was sent it" in desk.press("Reject for good", reason="No quake")


def test_an_approval_by_telephone(desk):
    desk.draft()
    desk.press("Send for approval")
    shown = desk.press("Warn 1 person", approver=desk.bob.pk, code=code_for(desk.world, desk.ann))
    assert ("By telephone" in shown, len(desk.resident.texts)) == (True, 1)


def test_a_draft_that_cannot_go_offers_no_release(desk):
    shown = desk.draft(alert(info()))
    assert ("cannot go out" in shown, "names no area" in shown, "Send for approval" in shown) == (
        True,
        True,
        False,
    )
    assert "Nothing was sent" in desk.press("Discard without sending")


def test_a_whole_incident_is_called_off_from_its_page(desk):
    for _ in range(2):
        desk.world.issue(warning("GALLE").replace(b"<info>", b"<incidents>quake-7</incidents><info>"))
    chief = desk.world.user("cat", "author")
    assert "all 2 alerts" in desk.open(chief, f"/console/incidents/{Incident.objects.get().pk}/")
    assert "1 person who was warned" in desk.press("False alarm")
    desk.press("Tell 1 person it is off", code=code_for(desk.world, chief))
    assert Alert.objects.filter(state="cancelled").count() == 2
    assert "FALSE ALARM" in desk.resident.texts[2]


def test_failures_are_listed_with_their_cause_and_resent(desk):
    desk.world.sms.fail_with(Refused("The number is barred."))
    path = f"/console/alerts/{desk.world.issue(warning('GALLE'))['id']}/"
    desk.world.sms.fail_with(None)
    monitor = desk.world.user("mo", "monitor")
    assert desk.resident.phone in desk.open(monitor, f"{path}failures/")
    assert "The number is barred. 1 failed" in desk.open(monitor, path)
    desk.press("Resend failed")
    assert len(desk.resident.texts) == 1


def test_the_held_queue_gives_the_cause(desk):
    desk.world.issue(alert(info(area("The low road"))), "district")
    shown = desk.open(desk.ann, "/console/held/")
    assert ('"The low road" has no shape' in shown, "Supply the area" in shown) == (True, True)


def test_an_open_page_reloads_when_a_colleague_acts(desk):
    desk.draft()
    [poll] = desk.page.xpath("//*[contains(@hx-get, 'changed')]/@hx-get")
    assert "HX-Redirect" not in desk.client.get(poll)
    desk.press("Send for approval")
    assert desk.client.get(poll)["HX-Redirect"] == desk.path


def test_the_approver_is_shown_every_statement(desk):
    shown = desk.draft(
        alert(info(GALLE), info(area("Far Jaffna", codes=["JAFFNA"]), event="Flood", severity="Minor"))
    )
    assert ("Galle, Far Jaffna" in shown, "Far Jaffna MinorImmediate Flood" in shown) == (True, True)
    ground = desk.client.get(f"{desk.path}ground.json").json()["features"]
    assert [feature["properties"]["look"] for feature in ground] == ["minor", "extreme"]


@pytest.mark.parametrize("slip", ["0001-01-01T00:00", "2020-01-01T00:00", "9999-12-31T23:59"])
def test_a_slip_in_the_release_time_sends_nothing(desk, slip):
    desk.draft()
    assert "within the coming year" in desk.press("Send for approval", not_before=slip)
