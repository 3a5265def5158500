"""A responder's own full-screen page. The public one's tests cover what it does in a browser."""

from datetime import timedelta

import pytest

from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.world import IN_MATARA, URL
from tests.villages.coast import Coast
from tocsin.channels.base import TryAgain
from tocsin.directory import hub
from tocsin.directory.models import Recipient
from tocsin.field import links

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])
CLOSED = {"scope": "Restricted", "restriction": "Wardens"}


@pytest.fixture
def screen_of(world):
    def screen_of(name, **village):
        person = Recipient.objects.get(code=Coast(world).village(name, **village).code)
        return links.url_of(person).removeprefix(URL) + "/display"

    return screen_of


def shown(world, screen):
    return world.client.get(f"{screen}/state").json()["alerts"]


def looks(world, screen):
    return [(one["look"], one["alarm"]) for one in shown(world, screen)]


def test_it_shows_a_closed_warning_to_those_it_is_for_though_the_gateway_is_down(world, screen_of):
    member, outsider = screen_of("Shore", person={"groups": "Wardens"}), screen_of("Port")
    elsewhere = screen_of("Cape", home=IN_MATARA, person={"groups": "Wardens"})
    world.sms.fail_with(TryAgain("Down"))
    world.issue(alert(info(GALLE), **CLOSED))
    [one] = shown(world, member)
    assert (one["look"], one["alarm"], one["link"]) == ("extreme", True, "")
    assert one["texts"][0]["headline"].endswith("Tsunami warning")
    assert one["texts"][0]["action"].startswith("Go to high ground now.")
    assert shown(world, outsider) == shown(world, elsewhere) == []
    assert f'data-state="{member}/state"' in world.client.get(member).text
    links.withdraw(Recipient.objects.get(contact__village__code="Shore"), actor="test")
    assert [world.client.get(path).status_code for path in (member, f"{member}/state")] == [404, 404]


def test_each_village_sees_its_own_news_and_an_exercise_never_sounds(world, screen_of):
    shore, cape = screen_of("Shore"), screen_of("Cape", home=IN_MATARA)
    kept = info(GALLE, expires=timedelta(hours=2))
    world.issue(first := alert(kept, info(MATARA, severity="Moderate")))
    assert (looks(world, shore), looks(world, cape)) == ([("extreme", True)], [("moderate", True)])
    [before] = shown(world, shore)
    world.issue(second := update(first, kept, info(MATARA, responseType="AllClear", headline="It is over")))
    assert ([one["key"] for one in shown(world, shore)], looks(world, cape)) == (
        [before["key"]],
        [("over", False)],
    )
    world.issue(cancel(second))
    assert looks(world, shore) == [("over", False)]
    world.advance(minutes=31)
    world.issue(alert(info(GALLE), status="Exercise"))
    [practice] = shown(world, shore)
    assert not practice["alarm"] and practice["texts"][0]["headline"].startswith("EXERCISE")


def test_a_hub_that_never_warns_the_public_shows_no_calm_public_screen(world, screen_of):
    hub.initialise("lk", actor="test")
    screen = screen_of("Shore", person={"groups": "responders"})
    advice = "Go to high ground. " * 13 + "Don\u2019t come back."
    world.issue(warning("GALLE", instruction=advice))
    assert looks(world, screen) == [("extreme", True)]
    assert advice not in world.sms.taken[-1].text and advice in shown(world, screen)[0]["texts"][0]["action"]
    refusal = world.client.get("/display?area=Galle")
    assert refusal.status_code == 400 and "warns only its responders" in refusal.text
    assert world.client.get("/display/state").status_code == 400
