"""Chromium's own subscribing would call Google, so that alone is replaced. The worker is the real one."""

import json
import re

import pytest

from tests.channels.sending import eventually
from tests.manage.desk import url
from tests.partners.test_feedback import MANUAL, post, warn
from tests.support.alerts import INSTRUCTION, area, info, update, warning
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph, running
from tests.support.push import Browser
from tests.support.world import IN_GALLE
from tocsin.directory import browsers
from tocsin.directory.models import Address

PUSH_SERVICE = """
const made = (given => ({
  ...given,
  toJSON: () => given,
  unsubscribe: async () => localStorage.clear(),
}))(%s);
PushManager.prototype.getSubscription = async () => (localStorage.key_used ? made : null);
PushManager.prototype.subscribe = async ({ applicationServerKey }) => {
  localStorage.key_used = btoa(String.fromCharCode(...applicationServerKey));
  return made;
};
"""
SHOWN = """async () => {
  const [registration] = await navigator.serviceWorker.getRegistrations();
  return (await registration.getNotifications()).map(({ title, body, data }) => ({ title, body, data }));
}"""


@pytest.fixture(scope="module")
def chromium():
    with running(program="chromium") as browser:
        yield browser


def test_subscribing_being_warned_and_leaving(world, service, visit):
    warden, browser = world.person(category="warden", **IN_GALLE), Browser(service)
    world.issue(warning("GALLE"))
    link = warden.link

    plain = visit(path=link, java_script_enabled=False)
    assert [plain.get_by_role("button", name=name).count() for name in ("I have received", "device")] == [
        1,
        0,
    ]

    page = visit(path="/", viewport=PHONE, permissions=["notifications"])
    page.add_init_script(PUSH_SERVICE % json.dumps(browser.subscription))
    devtools, registrations = page.context.new_cdp_session(page), []
    devtools.on("ServiceWorker.workerRegistrationUpdated", lambda e: registrations.extend(e["registrations"]))
    devtools.send("ServiceWorker.enable")
    page.goto(link)
    page.get_by_role("button", name="Get warnings on this device").click()
    page.get_by_text("This device will show your warnings.").wait_for()
    used = page.evaluate("localStorage.key_used")
    assert used.translate(str.maketrans("+/", "-_", "=")) == browsers.public_key()
    assert (accessibility_faults(page), overflows(page)) == ([], False)
    photograph(page, "personal-push")

    def deliver():
        worker = {"origin": visit.url, "registrationId": registrations[0]["registrationId"]}
        devtools.send("ServiceWorker.deliverPushMessage", worker | {"data": browser.decrypted()[-1]})

    alert = world.issue(first := warning("GALLE", headline="Flood"))
    deliver()
    assert eventually(lambda: page.evaluate("1") and world.look(alert)["deliveries"]["delivered"]) == 1
    [shown] = page.evaluate(SHOWN)
    assert (shown["title"], shown["body"].startswith(INSTRUCTION)) == ("Extreme danger. Tsunami. Flood", True)

    alert = world.issue(update(first, info(area(codes=["GALLE"]), headline="Worse flood")))
    deliver()
    assert eventually(lambda: page.evaluate("1") and world.look(alert)["deliveries"]["delivered"]) == 1
    [shown] = page.evaluate(SHOWN)
    assert shown["title"] == "UPDATE: Extreme danger. Tsunami. Worse flood"

    page.goto(shown["data"])
    assert page.get_by_role("heading", level=1).inner_text() == "UPDATE: Extreme danger. Tsunami. Worse flood"
    page.get_by_role("button", name="Stop warnings on this device").click()
    page.get_by_role("button", name="Get warnings on this device").wait_for()
    assert not Address.objects.filter(medium="push").exists()


def test_the_alert_s_page_shows_what_partners_reported(world, visit):
    found = warn(world, "TSU-2026-014")
    for example in re.findall(r"```json\n(.*?)```", MANUAL.read_text(), re.DOTALL):
        post(world, **json.loads(example))
    page = visit(world.user("vera", "viewer"), url("alert", found))
    page.locator("#feedback").get_by_text("Coast FM").first.wait_for()
    assert accessibility_faults(page) == []
    photograph(page, "feedback")
    page.set_viewport_size(PHONE)
    assert not overflows(page)
    photograph(page, "feedback-phone")
