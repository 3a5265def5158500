"""From subscribing by a personal link to what the browser decrypts, through the real engine."""

import json

import pytest

from tests.channels.sending import SINHALA
from tests.manage.desk import Desk, faults, url, words
from tests.support.alerts import INSTRUCTION, area, cancel, info, update, warning
from tests.support.push import Browser
from tests.support.world import IN_GALLE, codes
from tocsin.directory import browsers
from tocsin.directory.models import Address, Channel, Recipient
from tocsin.directory.recipient_import import import_recipients

JSON = "application/json"


def choose_sms(person):
    import_recipients(f"id,sms,channels\n{person.code},{person.phone},sms\n".encode(), actor="test")


@pytest.fixture
def warden(world, service):
    """Someone who chose SMS alone, and has been sent a personal link."""
    person = world.person(category="warden", **IN_GALLE)
    choose_sms(person)
    world.issue(warning("GALLE"))
    person.subscribe = lambda body: world.client.post(f"{person.link}/push", body, JSON)
    return person


@pytest.fixture
def browser(service, warden):
    made = Browser(service)
    assert warden.subscribe(made.subscription).status_code == 204
    return made


def stored():
    return list(Address.objects.filter(medium="push").values_list("value", flat=True))


def test_a_subscriber_is_warned_once_and_corrections_take_the_warning_s_place(world, warden, browser):
    warden.subscribe(browser.subscription)
    choose_sms(warden)  # An import leaves browsers alone.
    world.issue(first := warning("GALLE", headline="Flood"))
    world.advance(seconds=1)  # Corrections are ordered by when they were released.
    world.issue(second := update(first, info(area(codes=["GALLE"]), headline="Worse flood")))
    world.issue(cancel(second))
    world.issue(warning("GALLE", headline="Fire"))
    world.issue(warning("JAFFNA"))

    shown = browser.warnings()
    assert [each["title"] for each in shown] == [
        "Extreme danger. Tsunami. Flood",
        "UPDATE: Extreme danger. Tsunami. Worse flood",
        "CANCELLED: Worse flood",
        "Extreme danger. Tsunami. Fire",
    ]
    assert shown[0]["body"].startswith(INSTRUCTION)
    assert "Flood" in world.client.get(shown[0]["link"]).text
    topics = [request.headers["Topic"] for request in browser.requests]
    assert topics[0] == topics[1] == topics[2] != topics[3]
    assert int(browser.requests[0].headers["TTL"]) in (7199, 7200)


def test_a_long_text_keeps_what_to_do_and_its_author_is_told(world, browser):
    alert = world.issue(warning("GALLE", headline=SINHALA * 40, instruction=f"Climb. {SINHALA * 40}"))
    assert "text-cut" in codes(alert)
    assert any("a push message" in finding["message"] for finding in alert["findings"])
    assert "Climb." in browser.warnings()[0]["body"]
    assert len(browser.requests[0].body) <= 4096


def test_a_gone_subscription_is_removed_and_no_other(world, service, warden, browser):
    service.faults.append((410, ""))
    alert = world.issue(warning("GALLE"))
    assert (alert["deliveries"]["failed"], stored()) == (1, [])
    world.issue(warning("GALLE", headline="Fire"))
    assert (len(browser.requests), len(warden.texts)) == (1, 3)


def test_only_the_holder_of_a_subscription_can_renew_or_end_it(world, service, browser):
    def change(old, new):
        assert world.client.post("/push/change", {"old": old, "new": new}, JSON).status_code == 204

    fresh = Browser(service, "fresh")
    change(browser.subscription | {"keys": fresh.subscription["keys"]}, fresh.subscription)
    assert stored() == [browser.address]
    change(browser.subscription, fresh.subscription)
    assert stored() == [fresh.address]
    change(fresh.subscription, None)
    assert stored() == []


def test_a_bad_subscription_is_explained_and_not_stored(world, service, warden):
    good = Browser(service).subscription
    world.apply("channels", name="push", kind="push", contact="duty@example.org", allow_networks="")
    for body, cause in [
        ("{", "JSON object"),
        ("[" * 8000, "JSON object"),
        (json.dumps(good) + " " * 9000, "8,192 bytes"),
        ({"endpoint": 1}, "needs an endpoint"),
        (good | {"endpoint": "javascript:alert(1)"}, "not a web address"),
        (good | {"endpoint": "https://push.test/" + "a" * 2000}, "2,000 characters"),
        (good | {"endpoint": "http://push.test/a"}, "https://"),
        (good | {"endpoint": "https://127.1/a"}, "private network"),
        (good | {"keys": good["keys"] | {"p256dh": "B" + "A" * 86}}, "P-256"),
        (good | {"keys": good["keys"] | {"auth": "é"}}, "16 bytes"),
    ]:
        reply = warden.subscribe(body)
        assert reply.status_code == 422
        assert cause in reply.json()["detail"]
    assert stored() == []


def test_a_recipient_s_browsers_are_limited(service, warden):
    replies = [warden.subscribe(Browser(service, n).subscription) for n in range(browsers.MOST_EACH + 1)]
    assert [reply.status_code for reply in replies] == [204] * browsers.MOST_EACH + [422]


@pytest.mark.parametrize("change", ["time", "number", "channel"])
def test_the_offer_ends_with_time_a_new_number_or_the_channel(world, service, warden, change):
    assert "Get warnings on this device" in world.client.get(warden.link).text
    if change == "time":
        world.advance(days=8)
    elif change == "number":
        world.enrol([{"id": warden.code, "sms": "+94779999999"}])
    else:
        Channel.objects.filter(name="push").update(enabled=False)
    assert "<script" not in world.client.get(warden.link).text
    assert warden.subscribe(Browser(service).subscription).status_code in (404, 422)
    assert stored() == []


def test_an_administrator_tests_and_forgets_a_browser_and_never_sees_its_secret(world, warden, browser):
    desk, person = Desk(world.user("ada", "administrator")), Recipient.objects.get()
    channel = url("channel", Channel.objects.get(name="push"))
    assert "No recipient" in faults(desk.submit(channel, address="nobody"))["address"]
    desk.submit(channel, address=warden.code)
    world.work()
    assert "There is no danger" in browser.warnings()[0]["body"]
    for path in (channel, url("recipients"), url("recipient", person)):
        assert "Browser, by 127.0.0.1" in words(reply := desk.get(path))
        assert browser.subscription["keys"]["auth"] not in reply.text
    desk.submit(url("recipient", person), name="Renamed")
    assert stored() == [browser.address]
    desk.post(url("recipient_browsers", person))
    assert stored() == []
