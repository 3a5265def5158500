import json
from datetime import timedelta
from typing import get_args

from tests.compose.editing import Editor
from tests.support.alerts import alert, area, info
from tests.support.command import tocsin
from tests.support.world import IN_GALLE, codes
from tocsin.profiles.coach.settings import Code

QUESTION = "Must people do something right now?"


def ill_written():
    galle = area(codes=["GALLE"])
    unknown = dict.fromkeys(("urgency", "severity", "certainty"), "Unknown")
    return alert(
        info(
            area("This area", circle="6.5,80.5 900"),
            event="Alert",
            headline="This is an alert",
            instruction=None,
            expires=timedelta(days=30),
            **unknown,
        ),
        info(
            area("Galle " * 60, codes=["GALLE"]),
            headline="Tsunami " * 19,
            description="The sea is rising. " * 20,
            instruction="Call 911 from Oak Dr.",
        ),
        info(galle, language="ta", instruction="Don’t wait. " * 8),
        info(galle, language="fr", effective=timedelta(hours=-3), expires=timedelta(hours=-1)),
    )


def test_an_alert_that_draws_every_piece_of_advice_is_still_released(world):
    resident = world.person(**IN_GALLE)
    issued = world.issue(ill_written())
    assert codes(issued) >= set(get_args(Code))
    assert issued["state"] == "released"
    assert len(resident.texts) == 1


def test_cap_check_gives_every_piece_of_advice_and_succeeds(tmp_path):
    (file := tmp_path / "alert.xml").write_bytes(ill_written())
    result = tocsin("cap", "check", str(file), "--json", home=tmp_path)
    assert result.returncode == 0
    assert codes(json.loads(result.stdout)) >= set(get_args(Code))


def test_the_editor_and_the_review_page_ask_the_four_questions_and_review_shows_advice(world):
    world.client.force_login(world.user("ada", "author"))
    editor = Editor.begin(world.client, type="tsunami.warning")
    editor.statement["areas"] = editor.find("Galle")
    editor.statement["texts"][0]["instruction"] = "Call 911."
    editor.save()
    assert QUESTION in world.client.get(f"/console/alerts/{editor.alert.pk}/edit/").text
    review = world.client.get(f"/console/alerts/{editor.alert.pk}/").text
    assert QUESTION in review
    assert "9 1 1" in review
