"""Profiles that the code has never heard of, at work in a hub."""

import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.compose.editing import Editor
from tests.support import composing
from tests.support.alerts import warning
from tests.support.browser import accessibility_faults, photograph
from tests.support.command import tocsin
from tests.support.world import IN_GALLE, IN_MATARA, codes
from tocsin import home, profiles
from tocsin.alerts import follow_ups, intake, review
from tocsin.alerts.models import Preset
from tocsin.demo import story
from tocsin.directory import agencies
from tocsin.errors import Problem
from tocsin.profiles import keeping

MANUAL = (Path(__file__).parents[2] / "docs/profiles/writing-a-profile.md").read_text("utf-8")
ISLAND = re.search(r"```toml\n(# island/profile.toml.*?)```", MANUAL, re.DOTALL)[1]
FORM = """
languages = ["es"]
panels = ["missing"]
drafts = { identifier = "{AGENCY}-{serial:03}", codes = ["v1"] }
events = [{ name = "Surge", category = "Met", codes = { X = "SUR" }, names = { es = "Marejada" } }]
[[fields]]
name = "short"
label = "Short text"
kind = "text"
longest = 10
per_language = true
[[fields]]
name = "depth"
label = "Depth"
kind = "number"
unit = "m"
[[fields]]
name = "skip"
label = "Leave out"
kind = "choice"
several = true
default = "radio"
closing = ["phones"]
choices = [{ value = "radio" }, { value = "phones" }]
[[fields]]
name = "cause"
label = "Cause"
kind = "choice"
store = "eventCode"
types = ["flood"]
choices = [{ value = "rain" }]
[[fields]]
name = "route"
label = "Route"
kind = "choice"
store = "code"
choices = [{ value = "fast" }]
[[fields]]
name = "colour"
label = "Colour"
kind = "choice"
choices = [{ value = "Red", severity = "Extreme" }, { value = "Orange", severity = "Severe" }]
"""


@pytest.fixture
def ada(world):
    user = world.user("ada", "author")
    world.client.force_login(user)
    return user


def test_the_manuals_fourth_profile_needs_no_change_to_the_code(world, ada, tmp_path):
    world.use_profile(tmp_path, ISLAND)
    resident, editor = world.person(**IN_GALLE), Editor.begin(world.client, type="king_tide.alert")
    assert [text["language"] for text in editor.statement["texts"]] == ["en", "fj"]
    editor.pick("Galle")
    editor.statement["parameters"] = [["stage", "Prepare"]]
    editor.statement["texts"][0]["headline"] = "x" * 81
    editor.save()
    with pytest.raises(Problem, match="The headline has 81 characters"):
        review.submit(editor.alert, ada, version=editor.version, confirmed=True)
    editor.statement["texts"][0]["headline"] = "King tide tonight"
    editor.save()
    review.submit(editor.alert, ada, version=editor.version, confirmed=True)
    world.work()
    assert "King tide tonight" in resident.texts[0]
    assert ">Prepare<" in world.client.get("/console/alerts/").content.decode()


@pytest.mark.parametrize(("refuses", "status", "texts"), [("false", 201, 1), ("true", 422, 0)])
def test_an_error_turns_away_an_alert_from_elsewhere_only_if_it_refuses(
    world, tmp_path, refuses, status, texts
):
    world.use_profile(tmp_path, ISLAND.replace("characters = 80", f"characters = 80\nrefuses = {refuses}"))
    resident, reply = world.person(**IN_GALLE), world.post(warning("GALLE", headline="x" * 81))
    world.work()
    assert (reply.status_code, len(resident.texts)) == (status, texts)
    assert "island-headline" in codes(reply.json())


def test_with_shape_alone_geocodes_neither_widen_a_shape_nor_stand_in_for_a_broken_one(world, tmp_path):
    world.use_profile(tmp_path, "shape_alone = true")
    inside, outside = world.person(**IN_GALLE), world.person(**IN_MATARA)
    world.issue(warning("SOUTH", circle="6.5,80.5 10"))
    assert world.issue(warning("SOUTH", polygon="100,80 101,80 101,81 100,80"))["state"] == "held"
    assert (len(inside.texts), outside.texts) == (1, [])
    world.issue(warning("SOUTH"))
    assert len(outside.texts) == 1


def test_a_draft_has_the_profiles_identifier_codes_and_defaults_and_so_has_its_all_clear(
    world, ada, tmp_path
):
    world.use_profile(tmp_path, FORM)
    editor = Editor.begin(world.client, type="tsunami.warning")
    editor.pick("Galle")
    editor.sheet["codes"] = []
    message = editor.save()
    assert (message.identifier, message.codes) == ("MET-001", ("v1",))
    assert dict(message.infos[0].parameters) == {"skip": "radio", "colour": "Orange"}
    assert "could not be shown" in editor.preview()
    review.submit(editor.alert, ada, version=editor.version, confirmed=True)
    (clear,) = follow_ups.begin(ada, [editor.alert], follow_ups.Kind.ALL_CLEAR)
    assert (clear.identifier, dict(clear.message.infos[0].parameters)) == ("MET-002", {"skip": "phones"})


def test_each_kind_of_field_is_filled_in_stored_and_shown_again(world, ada, tmp_path, visit):
    world.use_profile(tmp_path, FORM)
    editor = Editor.begin(world.client, type="flood.warning")
    page = visit(ada, editor.path)
    composing.wait_for_editor(page)
    for short in page.get_by_label("Short text").all():
        short.fill("Flood here!")
    expect(page.get_by_text("Characters over the limit of 10: 1.")).to_have_count(2)
    page.get_by_label("Depth (m)", exact=True).fill("2")
    page.get_by_label("phones").check()
    page.get_by_label("Cause").select_option("rain")
    page.get_by_label("Route").select_option("fast")
    page.get_by_label("Colour").select_option("Red")
    composing.wait_until_saved(page)
    message = editor.alert.message
    english = message.infos[0]
    wanted = {
        ("short", "Flood here!"),
        ("depth", "2"),
        ("skip", "radio"),
        ("skip", "phones"),
        ("colour", "Red"),
    }
    assert (set(english.parameters), english.severity, message.codes) == (wanted, "Extreme", ("v1", "fast"))
    assert ("cause", "rain") in english.event_codes
    page.reload()
    expect(page.get_by_label("Short text").last).to_have_value("Flood here!")
    expect(page.locator("#live")).to_contain_text("Short text has 11 characters")
    page.get_by_label("Severity").select_option("Severe")
    expect(page.get_by_label("Colour")).to_have_value("Orange")
    assert accessibility_faults(page) == []
    photograph(page, "fields")
    composing.wait_until_saved(page)
    composing.choose_hazard(page, "surge.alert")
    composing.wait_until_saved(page)
    expect(page.get_by_label("Cause")).to_have_count(0)
    assert dict(editor.alert.message.infos[0].event_codes) == {
        "tocsin:messageType": "surge.alert",
        "X": "SUR",
    }


def test_a_profile_that_goes_wrong_is_named_and_costs_no_warning(world, tmp_path):
    (folder := tmp_path / "island").mkdir()
    world.use_profile(folder, ISLAND)
    keeping.keep(str(folder), home.folder())
    (folder / "hazards").mkdir()
    (folder / "hazards/frost.toml").write_text("name = ")
    with pytest.raises(Problem, match=r"frost\.toml is not valid TOML"):
        keeping.keep(str(folder), home.folder())
    shutil.rmtree(folder)
    for remembering in (profiles.load, keeping.in_service):  # As after a restart.
        remembering.cache_clear()
    resident = world.person(**IN_GALLE)
    assert "island-headline" in codes(world.issue(warning("GALLE", headline="x" * 81)))
    assert "x" * 81 in resident.texts[0]


def test_init_refuses_a_faulty_hazard_file_before_it_makes_anything(tmp_path):
    (tmp_path / "profile.toml").write_text(ISLAND)
    (tmp_path / "hazards").mkdir()
    (tmp_path / "hazards/frost.toml").write_text('nam = "Frost"')
    done = tocsin("init", "--profile", tmp_path, home=tmp_path / "home")
    assert (done.returncode, "frost.toml" in done.stderr, (tmp_path / "home").exists()) == (2, True, False)


@pytest.mark.parametrize("name", profiles.shipped())
def test_each_profiles_demo_releases_its_alert_without_error(db, name, tmp_path):
    stage = story.populate(name, "http://hub.test", tmp_path / "inbox.jsonl")
    alert, _ = intake.submit(stage.alert_file.read_bytes(), agencies.find(stage.plan.posted_by), actor="test")
    errors = [finding for finding in alert.findings if finding["level"] == "error"]
    assert (alert.state, errors) == ("released", [])
    assert Preset.objects.count() == len(stage.plan.presets)
    profiles.load(name).verify()
