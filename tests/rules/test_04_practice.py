import pytest

from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import IN_GALLE, counted

GALLE = area(codes=["GALLE"])


@pytest.mark.parametrize(
    "kind",
    [{"status": "Test"}, {"status": "Draft"}, {"status": "System"}, {"msgType": "Ack"}, {"msgType": "Error"}],
)
def test_these_are_logged_and_reach_nothing(world, kind):
    world.person(category="warden", **IN_GALLE)
    taken = world.issue(alert(info(GALLE), **kind))
    assert (taken["state"], taken["done"], counted(taken)) == ("logged", True, {})
    assert world.sms.taken == world.webhook.taken == []
    assert "<item>" not in world.feed()


def test_an_exercise_reaches_only_participants_and_says_so_first(world):
    resident = world.person(**IN_GALLE)
    warden = world.person(category="warden", email="warden@example.org", **IN_GALLE)
    world.issue(alert(info(GALLE, description="Very long. " * 200, instruction=None), status="Exercise"))
    [mail] = world.email.taken
    assert resident.texts == world.webhook.taken == []
    assert all(text.startswith("EXERCISE: ") for text in (*warden.texts, mail.subject, mail.text))
    assert "<item>" not in world.feed()
    assert "EXERCISE" in world.client.get(warden.link).text


def test_the_mark_survives_a_template_a_translation_and_a_cancel(world):
    world.apply("templates", text="Run!")
    warden = world.person(category="warden", language="ta", **IN_GALLE)
    drill = alert(info(GALLE, language="ta"), status="Exercise")
    world.issue(drill)
    world.issue(cancel(drill, status="Exercise"))
    assert [text.startswith("EXERCISE / ஒத்திகை: ") for text in warden.texts] == [True, True]


@pytest.mark.parametrize("status", ["Exercise", "Test"])
def test_practice_cannot_cancel_a_real_alert_whichever_comes_first(world, status):
    resident = world.person(category="warden", **IN_GALLE)
    real = warning("GALLE")
    world.issue(cancel(real, status=status))
    taken = world.issue(real)
    world.issue(cancel(real, status=status))
    assert (world.look(taken)["state"], len(resident.texts)) == ("released", 1)
