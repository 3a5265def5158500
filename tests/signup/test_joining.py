import json

import pytest

from tests.partners.conftest import service  # noqa: F401
from tests.public.reading import open_page, texts, words
from tests.signup.steps import PHONE, ask, code_in, configure, give, inbox, join, place, text_back
from tests.support.alerts import alert, area, info, warning
from tests.support.push import Browser
from tocsin.directory import hub
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Area, Recipient


@pytest.mark.parametrize("address", [PHONE, "nila@example.org"])
def test_nobody_is_warned_until_they_confirm_and_then_for_their_places_in_their_language(world, address):
    asked = ask(world, address, warn_in="ta")
    [code] = inbox(world, address)
    world.issue(warning("GALLE"))
    assert (inbox(world, address), Recipient.objects.count()) == ([code], 0)

    in_tamil_digits = code_in(code).translate(str.maketrans("0123456789", "௦௧௨௩௪௫௬௭௮௯"))
    own = give(world, asked, in_tamil_digits)["Location"]
    assert f"http://hub.test{own}" in inbox(world, address)[1].split()
    galle = area(codes=["GALLE"])
    world.issue(warning("JAFFNA"))
    world.issue(alert(info(galle), info(galle, language="ta", headline="சுனாமி")))
    assert [text[:6] for text in inbox(world, address)[2:]] == ["சுனாமி"]
    assert give(world, asked, code_in(code)).status_code == 422


def test_whoever_joins_during_a_warning_is_shown_it(world):
    world.issue(warning("GALLE", headline="Leave the coast"))
    world.issue(warning("JAFFNA", headline="Far away"))
    page = world.client.get(join(world)).text
    assert (page.count("Leave the coast"), "Far away" in page) == (1, False)


def test_by_push_the_code_comes_as_a_notification(world, service):  # noqa: F811
    browser = Browser(service)
    asked = ask(world, json.dumps(browser.subscription), medium="push")
    world.work()
    assert give(world, asked, code_in(browser.warnings()[0]["body"])).status_code == 302
    world.issue(warning("GALLE", headline="Flood"))
    assert "Flood" in [shown["title"] for shown in browser.warnings()]
    assert {ask(world, given, medium="push").status_code for given in ("", "[" * 5000, "{}")} == {422}


def test_the_link_changes_places_and_signing_up_again_replaces_them(world):
    own = join(world)
    world.client.post(own, {"place": place("Jaffna"), "warn_in": "en"})
    for code in ("GALLE", "JAFFNA"):
        world.issue(warning(code, headline=code))
    assert [text.split(".")[0] for text in inbox(world)[2:]] == ["JAFFNA"]
    assert world.client.post(own, {"warn_in": "en"}).status_code == 422
    assert join(world, everywhere="on") == own
    assert Recipient.objects.get().everywhere
    assert world.client.get(own[:-1] + "x").status_code == 404


def test_a_listed_recipient_who_signs_up_keeps_their_listing_and_gets_one_message(world):
    warden = world.person(category="warden", areas="SOUTH")
    join(world, warden.phone)
    world.issue(warning("GALLE"))
    world.issue(warning("MATARA"))
    assert ["/r/" in text for text in warden.texts[2:]] == [True, True]


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"sms": "12"}, "not a mobile number"),
        ({"sms": "+447400123456"}, "not a mobile number"),
        ({"sms": "0112345678"}, "not a mobile number"),
        ({"medium": "email", "email": "a@b\r\nBcc: c@example.org"}, "not an email address"),
        ({"medium": "voice"}, "Choose how"),
        ({"place": ["0", "9" * 30, "x"]}, "Choose from 1 to 20"),
    ],
)
def test_bad_input_names_its_cause_and_sends_nothing(world, fields, cause):
    reply = ask(world, **fields)
    world.work()
    assert (reply.status_code, cause in reply.text, world.sms.taken + world.email.taken) == (422, True, [])


def test_among_many_places_they_are_searched_for_and_choices_are_kept(world):
    Area.objects.bulk_create(
        Area(name=f"Village {number}", parent_id=place("Jaffna")) for number in range(70)
    )
    assert texts(open_page(world, "/signup"), "//*[@id='places']//bdi") == ["Jaffna", "Southern Province"]
    reply = ask(world, find="mata")
    assert (reply.text.count(" checked>"), "Matara" in reply.text, PHONE in reply.text) == (2, True, True)
    assert inbox(world) == []


def test_turned_off_nobody_joins_but_those_who_have_can_still_leave(world):
    own = join(world)
    waiting = ask(world, "late@example.org")
    configure(world, "enabled = false")
    assert (ask(world).status_code, "Get warnings" in world.client.get("/").text) == (404, False)
    give(world, waiting, code_in(inbox(world, "late@example.org")[0]))
    assert (Recipient.objects.count(), join(world, path="/me")) == (1, own)
    text_back(world, "STOP")
    assert "are stopped" in words(world, own)
    with pytest.raises(BreaksRules, match="enabled"):
        configure(world, "enable = true")


def test_it_is_off_under_lk_whatever_the_hub_says(world):
    hub.initialise("lk", actor="test")
    configure(world, "enabled = true")
    assert [world.client.get(path).status_code for path in ("/signup", "/me", "/privacy")] == [404, 404, 200]
