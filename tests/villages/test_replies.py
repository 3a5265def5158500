"""Answers by SMS, key press and device."""

import pytest

from tests.delivery.test_hearing import hear
from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tocsin import profiles
from tocsin.channels.base import Receipt
from tocsin.channels.calling import NO_KEY, PRESSED
from tocsin.delivery.models import Incoming
from tocsin.villages import texting


@pytest.mark.parametrize(
    ("text", "kinds", "is_plain"),
    [
        ("1", ["acknowledged"], True),
        (" Ok. ", ["acknowledged"], True),
        ("१", ["acknowledged"], True),
        ("சரி", ["acknowledged"], True),
        ("Plan activated!", ["activated"], True),
        ("2, 4", ["activated", "call_me"], True),
        ("Appelez-moi", ["call_me"], True),
        ("bridge is down, help us", ["help"], False),
        ("2 people hurt", [], False),
        ("not ok", [], False),
        ("I'm driving, will call later", [], False),
        ("9" * 2000, [], False),
        ("", [], False),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_an_sms_means(text, kinds, is_plain):
    meaning = texting.read(text, profiles.load())
    assert (meaning.kinds, meaning.is_plain) == (kinds, is_plain)


def test_a_village_answers_and_reports_by_sms(coast, world):
    warden, resident = coast.village("Urawatha"), world.person(**IN_GALLE)
    world.issue(warning("GALLE"))
    coast.text(resident, "1")
    coast.text(warden, "who is this?")
    assert coast.answer("Urawatha").standing == "silent"
    for words in ("1", "1", "2", "call me", "help, the road is cut"):
        coast.text(warden, words)
    answer = coast.answer("Urawatha")
    assert (answer.means, bool(answer.activated_at), answer.wants_call, answer.needs_help) == (
        "sms",
        True,
        True,
        True,
    )
    assert warden.texts[1].startswith("Tsunami: Your answer has been recorded. Reply 2 for plan activated")
    assert (len(warden.texts), len(resident.texts)) == (5, 1)
    wrote, call, need = world.officer.texts
    assert ("who is this?" in wrote, "asks for a call" in call, "the road is cut" in need) == (
        True,
        True,
        True,
    )
    left = Incoming.objects.filter(is_handled=False).order_by("pk").values_list("text", flat=True)
    assert list(left) == ["1"]  # The resident's.


def test_an_sms_answers_the_latest_warning_and_may_name_its_hazard(coast, world):
    warden = coast.village("Urawatha")
    coast.issue(warning("GALLE", event="Flood"))
    flood = coast.answer("Urawatha")
    coast.wait(0.1)
    coast.issue(warning("GALLE", event="Cyclone"))
    coast.text(warden, "OK tsunami")
    flood.refresh_from_db()
    assert (coast.answer("Urawatha").standing, flood.standing) == ("misunderstood", "silent")
    assert warden.texts[-1].startswith("Cyclone: Your answer does not match")
    coast.text(warden, "1")
    flood.refresh_from_db()
    assert (flood.standing, warden.texts[-1][:6]) == ("acknowledged", "Flood:")


def test_a_key_press_acknowledges_and_voicemail_does_not(coast, outlet):
    calls = outlet("calls", "voice")
    coast.village("Keyed", person={"voice": "+94912234567"})
    coast.village("Voicemail", person={"voice": "+94912234568"})
    coast.issue(warning("GALLE"))
    ids = [call.id for call in sorted(calls.taken, key=lambda call: call.address)]
    hear(lambda to: [to.receipt(PRESSED, message_id=ids[0]), to.receipt(NO_KEY, message_id=ids[1])], "calls")
    coast.wait(0)
    assert (coast.answer("Keyed").means, coast.answer("Voicemail").standing) == ("key", "delivered")


def test_each_device_acknowledges_one_broadcast_for_its_own_village(coast, world):
    for name in "ABC":
        coast.village(name, devices=f"siren-{name}")
    coast.issue(warning("GALLE"))
    aired = world.webhook.taken[0].id
    pressed = [
        Receipt(delivered=True, acknowledged=True, device=name) for name in ("siren-A", "stray", "siren-C")
    ]
    hear(lambda to: [to.receipt(receipt, message_id=aired) for receipt in pressed], "broadcaster")
    coast.wait(0)
    assert [coast.answer(name).acknowledged_by for name in "ABC"] == ["siren-A", "", "siren-C"]
