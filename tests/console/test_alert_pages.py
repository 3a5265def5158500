"""The buttons of an alert's page, pressed as a browser would press them."""

from datetime import timedelta

import pytest
from django.utils import timezone
from lxml import html

from tests.support.accounts import code_for
from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts
from tocsin.alerts.models import Alert, Incident
from tocsin.channels.base import Refused
from tocsin.delivery import health
from tocsin.directory.models import Channel, Hub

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
    assert "No real warning was sent" in desk.press("Send the EXERCISE to 1 participant")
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


def test_an_all_clear_is_named_as_one_before_and_after_its_release(desk):
    chief = desk.world.user("cat", "author")
    desk.open(chief, f"/console/alerts/{desk.world.issue(warning('GALLE'))['id']}/")
    assert "REAL ALL CLEAR. 1 person will be told that the danger has passed." in desk.press("All clear")
    desk.press("Give the all clear to 1 person", code=code_for(desk.world, chief))
    shown = desk.open(chief, "/console/")
    assert ("Tsunami All clear" in shown, "Minor" in shown) == (True, False)
    ground = desk.client.get("/console/dashboard/ground.json").json()["features"]
    assert [feature["properties"]["look"] for feature in ground] == ["clear"]


def test_the_button_says_when_a_release_must_wait(desk):
    later = timezone.localtime(timezone.now() + timedelta(hours=1), Hub.get().zone)
    desk.draft()
    desk.press("Send for approval", not_before=f"{later:%Y-%m-%dT%H:%M}")
    shown = desk.open(desk.bob, desk.path)
    assert f"Warn 1 person, but not until {later.day} {later:%b}" in shown
    assert "The release time must be set again." in shown


def test_failures_are_listed_with_their_cause_and_resent(desk):
    desk.world.sms.fail_with(Refused("The number is barred."))
    path = f"/console/alerts/{desk.world.issue(warning('GALLE'))['id']}/"
    desk.world.sms.fail_with(None)
    monitor = desk.world.user("mo", "monitor")
    assert desk.resident.phone in desk.open(monitor, f"{path}failures/")
    shown = desk.open(monitor, path)
    assert ("The number is barred. 1 failed" in shown, "with some not reached" in shown) == (True, True)
    desk.press("Resend failed")
    assert len(desk.resident.texts) == 1
    assert "Nothing left to send" in desk.open(monitor, path)


def test_messages_that_expired_in_the_queue_are_shown_as_missed(desk):
    path = f"/console/alerts/{desk.world.accept(warning('GALLE'))['id']}/"
    desk.world.plan()
    desk.world.clock.shift(timedelta(hours=3))
    desk.world.work()
    shown = desk.open(desk.ann, path)
    assert "1 skipped on sms. The alert expired first." in shown
    assert ("with some not reached" in shown, "skipped on broadcaster" in shown) == (True, False)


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


def test_a_live_alert_says_that_its_correction_has_not_gone_out(desk):
    path, other = (f"/console/alerts/{desk.world.issue(warning('GALLE'))['id']}/" for _ in range(2))
    chief = desk.world.user("cat", "author")
    assert "NOT gone out" not in desk.open(chief, path)
    desk.press("False alarm")
    release = desk.form_of("Tell 1 person it is off", code=code_for(desk.world, chief))
    assert "has NOT gone out: FALSE ALARM: Tsunami Cancel Draft" in desk.open(chief, path)
    assert "NOT gone out" not in desk.open(chief, other)
    assert "NOT gone out" not in desk.open(desk.ann, path)  # The draft is not hers to see.
    desk.client.force_login(chief)
    desk.client.post(*release)
    assert "NOT gone out" not in desk.open(chief, path)


@pytest.mark.parametrize(
    ("english", "tamil", "is_pointed_out"),
    [("New", "Old", True), ("New", "New", False), ("Old", "Old", False)],
)
def test_an_update_that_forgets_a_language_is_pointed_out(desk, english, tamil, is_pointed_out):
    def blocks(english, tamil):
        return info(GALLE, headline=english), info(GALLE, language="ta", headline=tamil)

    desk.world.agency("district", parent="met", release="direct")
    desk.world.issue(first := alert(*blocks("Old", "Old")), "district")
    shown = desk.draft(alert(*blocks(english, tamil), msgType="Update", references=first.reference))
    assert ("but not in: Tamil." in shown, "but not in" in shown) == (is_pointed_out, is_pointed_out)


def test_a_test_that_went_to_a_partner_shows_its_delivery(desk, tmp_path):
    file = str(tmp_path / "inbox")
    desk.world.apply("channels", name="partner", kind="inbox", medium="cap", path=file, test_partner=True)
    taken = desk.world.issue(alert(info(GALLE), status="Test"))
    shown = desk.open(desk.world.user("mo", "monitor"), f"/console/alerts/{taken['id']}/")
    assert ("of 1 gone out1" in shown, "Nobody was sent it" in shown) == (True, False)


@pytest.mark.parametrize(("uri", "links"), [("https://maps.example.org/a", 1), ("javascript:alert(1)", 0)])
def test_an_attachment_is_a_link_only_to_a_web_address(desk, uri, links):
    resource = f"<resourceDesc>A map</resourceDesc><mimeType>image/png</mimeType><uri>{uri}</uri>"
    shown = desk.draft(warning("GALLE").replace(b"<area>", f"<resource>{resource}</resource><area>".encode()))
    assert ("A map English" in shown, len(desk.page.xpath("//a[@href=$uri]", uri=uri))) == (True, links)


def test_the_page_says_why_a_station_did_not_carry_the_alert(desk, tmp_path):
    desk.world.apply("channels", name="radio", kind="eas", path=str(tmp_path), station="WXYZ")
    taken = desk.world.issue(warning("GALLE"))
    shown = desk.open(desk.world.user("mo", "monitor"), f"/console/alerts/{taken['id']}/")
    assert "radio did not carry it. EAS needs" in shown


def test_the_review_page_counts_people_apart_from_systems_and_names_a_failing_channel(desk):
    channels = dict(Channel.objects.values_list("name", "pk"))
    health.attend(channels.values())
    shown = desk.draft()
    assert ("by sms1" in shown, "by broadcaster" in shown, "must wait" in shown) == (True, False, False)
    assert "These systems will be given it: broadcaster." in shown
    beside_editor = desk.client.get(f"{desk.path}edit/preview/").json()["html"]
    assert ("By sms" in beside_editor, "By broadcaster" in beside_editor) == (True, False)
    for name in ("sms", "email"):
        health.note_probe(channels[name], f"The {name} link is cut.")
    shown = desk.open(desk.ann, desk.path)
    assert ("sms: The sms link is cut." in shown, "email link" in shown) == (True, False)


def test_a_released_alert_says_when_no_worker_is_there_to_send_it(desk):
    path = f"/console/alerts/{desk.world.accept(warning('GALLE'))['id']}/"
    assert "worker is not running" in desk.open(desk.ann, path)
    desk.world.work()
    assert "worker is not running" not in desk.open(desk.ann, path)
