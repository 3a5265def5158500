import re

import pytest
from lxml import html
from playwright.sync_api import expect

from tests.compose.editing import Editor
from tests.profiles.united_states import IN_AITKIN, move_in, now, ring
from tests.support import composing
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tocsin import cap, profiles
from tocsin.alerts import follow_ups
from tocsin.alerts.models import Alert
from tocsin.cap.shapes import format_polygon
from tocsin.directory import towers
from tocsin.directory.models import Channel
from tocsin.profiles.ipaws import outlines

TOWERS = b"lat,lon,range\n46.5,-93.55,7000\n46.55,-93.44,4000\n46.36,-93.5,9000\n46.9,-93.9,2000\n"


@pytest.fixture
def author(world):
    move_in(world)
    user = world.user("ada", "author", agency="county")
    world.client.force_login(user)
    return user


@pytest.fixture
def editor(world, author):
    return Editor.begin(world.client, type="shelter.warning")


def draw(editor, *shapes):
    for shape in shapes:
        editor.statement["areas"] += editor.post("shape", shape=shape).json()["areas"]
    return editor.save()


def outlets(editor):
    rows = html.fromstring(editor.preview()).xpath("//*[@data-outlet]")
    return {row.get("data-outlet"): " ".join(row.text_content().split()) for row in rows}


def fit(editor):
    statements = [statement["areas"] for statement in editor.sheet["statements"]]
    return editor.client.post(f"{editor.path}fit/", {"statements": statements}, "application/json")


def drawings(message):
    return [one for area in message.infos[0].areas for one in (*area.polygons, *area.circles)]


def test_a_county_is_offered_only_its_own_event_codes(world, author):
    offered = html.fromstring(world.client.get("/console/new/").content).xpath(
        "//button[@name='type']/@value"
    )
    hazards = profiles.load("us").hazards
    types = [hazards[code.partition(".")[0]].message_type(code) for code in offered]
    assert {one.codes["SAME"] for one in types} == {"CDW", "EVI", "SPW", "CEM", "RWT"}


def test_a_draft_follows_the_ipaws_profile_and_a_small_shape_gets_its_countys_code(editor):
    message = draw(editor, "46.5,-93.5 1")
    assert (message.codes, [info.language for info in message.infos]) == (("IPAWSv1.0",), ["en-US", "es-US"])
    assert ("SAME", "SPW") in message.infos[0].event_codes
    assert message.infos[0].areas[0].geocodes == (("SAME", "027001"),)


def test_the_panel_says_what_would_trigger_and_why_not(editor):
    editor.pick("Aitkin")
    editor.statement["parameters"] += [["WEAHandling", "Imminent Threat"], ["EAS-ORG", "CIV"]]
    editor.statement["texts"][0]["parameters"] = [["CMAMtext", "<b>Go in</b>"]]
    editor.save()
    shown = outlets(editor)
    assert shown["WEA"].endswith("Would trigger")
    assert "Asked for, but stopped It has no description." in shown["EAS"]
    assert "Would not trigger" in shown["NWEM"]
    assert "It is kept off weather radio." in shown["NWEM"]
    assert re.search(r"ZCZC-CIV-SPW-027001\+0300-\d{7}-AITK SO -", editor.preview())
    assert "<b>Go in" not in editor.preview()
    assert "is in UTC" not in editor.preview()


def test_the_panel_says_whether_a_release_reaches_ipaws(editor, monkeypatch):
    editor.pick("Aitkin")
    editor.save()
    assert "has no channel to IPAWS" in editor.preview()
    monkeypatch.setattr("tocsin.web.console.panels.ipaws._CHANNEL_KIND", "webhook")  # The world has one.
    assert "releasing the alert can set these off" in editor.preview()
    Channel.objects.filter(kind="webhook").update(enabled=False)
    assert "has no channel to IPAWS" in editor.preview()


def test_the_review_of_a_weekly_test_does_not_call_it_real(world, author):
    editor = Editor.begin(world.client, type="required_weekly_test.alert")
    editor.pick("Aitkin")
    editor.save()
    review = world.client.get(f"/console/alerts/{editor.alert.pk}/").text
    assert "This TEST really goes out" in review
    assert "Send the TEST" in review


def test_fitting_covers_every_shape_and_keeps_the_places_without_one(editor):
    small = [f"46.{n + 11},-93.{n + 11}0007 0.3" for n in range(11)]
    before = draw(editor, format_polygon(ring(300, decimals=7)), *small)
    editor.pick("Aitkin")
    editor.statement["areas"] = fit(editor).json()["statements"][0]
    after = editor.save()
    assert outlines.ground(drawings(after)).covers(outlines.ground(drawings(before)))
    assert "Within the limits" in editor.preview()
    assert "Without a shape: Aitkin." in editor.preview()
    assert [area.geocodes for area in after.infos[0].areas] == [(("SAME", "027001"),)] * 2


def test_a_circle_stays_a_circle_that_still_covers_the_original(editor):
    before = draw(editor, "46.500049,-93.500049 3")
    editor.statement["areas"] = fit(editor).json()["statements"][0]
    (circle,) = drawings(editor.save())
    assert circle.centre == (46.5, -93.5)
    assert outlines.ground([circle]).covers(outlines.ground(drawings(before)))


def test_fitting_says_why_it_cannot(editor):
    assert fit(editor).json() == {"problem": "The alert has no shapes."}
    editor.statement["areas"] = [{"polygons": ["46,-93 north"]}]
    assert "is not a corner" in fit(editor).json()["problem"]


def test_a_tower_list_shows_both_carrier_methods(editor):
    draw(editor, format_polygon(ring(8)))
    assert "tocsin import towers" in editor.preview()
    towers.import_towers(TOWERS, actor="test")
    figures = html.fromstring(editor.preview()).xpath("//figure")
    counts = {figure.get("data-method"): figure.xpath(".//dd/text()")[0] for figure in figures}
    assert counts == {"inside": "2", "touching": "3"}


def test_an_all_clear_keeps_its_event_code_and_stays_off_wea(world, author):
    world.person(**IN_AITKIN)
    warning = Alert.objects.get(pk=world.issue(now(), "county")["id"])
    (draft,) = follow_ups.begin(author, [warning], follow_ups.Kind.ALL_CLEAR)
    info = draft.message.infos[0]
    assert (("BLOCKCHANNEL", "CMAS") in info.parameters, info.event_codes) == (True, (("SAME", "SPW"),))
    assert cap.Level.ERROR not in {f.level for f in profiles.check(profiles.load("us"), draft.message)}
    assert "WEA texts" not in Editor(world.client, draft.pk).preview()


def test_an_author_takes_the_offered_texts_and_fits_the_shape_in_one_click_each(visit, author, editor):
    towers.import_towers(TOWERS, actor="test")
    before = draw(editor, format_polygon(ring(150, decimals=6)))
    page = visit(author, editor.path)
    composing.wait_for_editor(page)
    page.get_by_label("Imminent Threat").check()
    expect(page.locator("[data-outlet=WEA]")).to_contain_text("151 points")
    photograph(page, "us-editor-before")
    page.get_by_role("button", name="Use for every empty text").click()
    expect(page.locator("#ipaws-phones .bubble")).to_have_count(4)
    expect(page.get_by_label("WEA text for every phone").last).to_have_value(
        re.compile("^County: Entre.*hasta")
    )
    page.get_by_role("button", name="Fit the shapes for WEA").click()
    expect(page.locator("[data-outlet=WEA] .tag")).to_have_text("Would trigger")
    expect(page.locator("#map path.overshoot")).to_have_count(1)
    assert accessibility_faults(page) == []
    photograph(page, "us-editor")
    page.get_by_role("button", name="Go back to the old shapes").click()
    expect(page.locator("[data-outlet=WEA]")).to_contain_text("151 points")
    assert drawings(editor.alert.message) == drawings(before)
    composing.go_to_review(page)
    expect(page.locator("#ipaws-phones .bubble")).to_have_count(4)
    expect(page.locator("#ipaws-ground button, #ipaws-phones button")).to_have_count(0)
    photograph(page, "us-review")
    page.emulate_media(color_scheme="dark")
    page.set_viewport_size(PHONE)
    assert (accessibility_faults(page), overflows(page)) == ([], False)
    photograph(page, "us-review-phone")
