import json
import math
from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.support import alerts, composing
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tests.support.world import IN_GALLE, IN_MATARA
from tocsin import cap
from tocsin.alerts import drafts, presets
from tocsin.alerts.models import Alert


@pytest.fixture
def page(visit, author, editor):
    opened = visit(author, editor.path)
    composing.wait_for_editor(opened)
    return opened


def codes_of(area):
    return [code.value for code in area.geocodes]


def test_a_preset_reaches_review_in_three_languages_in_four_steps(world, visit, author, editor):
    presets.save(author, "Coastal tsunami", editor.alert.message)
    page = visit(author, "/console/")
    page.get_by_role("button", name="Coastal tsunami").click()
    composing.pick_place(page, "Galle")
    composing.go_to_review(page)
    infos = Alert.objects.exclude(pk=editor.pk).get().message.infos
    assert [(info.language, info.areas[0].description) for info in infos] == [
        ("en", "Galle"),
        ("si", "Galle"),
        ("ta", "காலி"),
    ]


def test_a_drawn_polygon_adds_the_places_it_touches_until_told_otherwise(world, editor, page):
    world.person(**IN_GALLE)
    world.person(**IN_MATARA, language="ta")
    composing.draw_polygon(page, [(6.2, 80.3), (6.8, 80.3), (6.8, 81.2), (6.2, 81.2)])
    composing.wait_until_saved(page)
    (area,) = editor.alert.message.infos[0].areas
    assert area.polygons[0].points[2] == pytest.approx((6.8, 81.2), abs=0.02)
    assert codes_of(area) == ["GALLE", "MATARA"]
    expect(page.locator("#people")).to_have_text("2")
    assert accessibility_faults(page) == []
    photograph(page, "compose")

    page.get_by_role("button", name="Only inside the shape").click()
    expect(page.locator("#people")).to_have_text("1")
    assert codes_of(editor.alert.message.infos[0].areas[0]) == []


def test_places_are_clicked_on_and_off_and_a_circle_picks_none_by_accident(editor, page):
    for position, count in ((IN_MATARA, 1), (IN_GALLE, 2), (IN_MATARA, 1)):
        composing.click_map(page, **position)
        expect(page.locator("#areas .area")).to_have_count(count)
    composing.draw_circle(page, (9.5, 80.5), (9.6, 80.5))
    composing.wait_until_saved(page)
    place, circle = editor.alert.message.infos[0].areas
    assert codes_of(place) == ["GALLE"]
    assert (circle.circles[0].radius_km, codes_of(circle)) == (pytest.approx(11.1, abs=0.5), [])


def test_the_keyboard_alone_writes_a_warning(world, visit, author):
    page = visit(author, "/console/new/")

    def tab_to(target):
        for _ in range(150):
            if target.evaluate("element => element === document.activeElement"):
                return
            page.keyboard.press("Tab")
        pytest.fail(f"Tab never reaches {target}")

    tab_to(page.get_by_role("button", name="Begin a blank alert"))
    page.keyboard.press("Enter")
    composing.wait_for_editor(page)
    tab_to(page.locator("#type"))
    page.keyboard.type("Tsunami w")
    tab_to(page.locator("#place"))
    page.keyboard.type("a")
    expect(page.locator("#found > li")).to_have_count(3)
    assert accessibility_faults(page) == []
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    tab_to(page.locator("#other-ways summary"))
    page.keyboard.press("Enter")
    tab_to(page.locator("#coordinates"))
    page.keyboard.type("6.5,80.5 10")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    tab_to(page.get_by_role("button", name="48 h"))
    page.keyboard.press("Enter")
    tab_to(page.locator("#review"))
    with page.expect_navigation():
        page.keyboard.press("Enter")

    message = Alert.objects.get().message
    assert [info.language for info in message.infos] == ["en", "si", "ta"]
    jaffna, circle = message.infos[0].areas
    assert (codes_of(jaffna), circle.circles) == (["JAFFNA"], (cap.Circle(cap.Point(6.5, 80.5), 10),))
    assert abs(message.infos[0].expires - message.sent - timedelta(hours=48)) < timedelta(minutes=10)


def test_the_second_of_two_editors_is_told_and_keeps_their_words(world, visit, editor, page):
    second = visit(world.user("bo", "author"), editor.path)
    composing.write(page, "en", headline="Ada's words")
    composing.wait_until_saved(page)
    composing.write(second, "en", headline="Bo's words")
    expect(second.locator("#unsaved")).to_contain_text("Someone has changed this alert")
    second.locator("#review").click()
    expect(second.locator("#unsaved")).to_be_focused()
    headline = second.get_by_label("Headline").first
    expect(headline).to_have_value("Bo's words")
    assert editor.alert.headline == "Ada's words"
    photograph(second, "compose-overtaken")
    second.get_by_role("button", name="Reload").click()
    expect(headline).to_have_value("Ada's words")


def test_changing_the_type_keeps_what_the_author_typed(editor, page):
    prepared = editor.alert.message.infos
    composing.write(page, "en", instruction="Go to the school on the hill.")
    composing.choose_hazard(page, "tsunami.advisory")
    expect(page.locator("#type-note")).to_contain_text("kept in English.")
    composing.wait_until_saved(page)
    english, _, tamil = editor.alert.message.infos
    assert english.instruction == "Go to the school on the hill."
    assert english.headline != prepared[0].headline
    assert tamil.instruction != prepared[2].instruction
    assert [code.value for code in english.event_codes] == ["tsunami.advisory"]


def test_a_mistake_is_flagged_at_its_field_and_stops_review(editor, page):
    height = page.get_by_label("height").first
    height.fill("tall")
    page.get_by_label("The event begins").evaluate("input => input.closest('details').open = true")
    page.get_by_label("The event begins").press_sequentially("12")
    page.locator("#review").click()
    expect(page.locator("[aria-invalid=true]")).to_have_count(2)
    assert accessibility_faults(page) == []
    photograph(page, "compose-mistakes")
    height.fill("2.50 m")
    page.get_by_label("The event begins").fill("2031-01-31T18:30")
    page.locator("#place").fill("Matara")
    page.locator("#review").click()
    expect(page.locator("#area-note")).to_contain_text("This place is not part of the alert yet.")
    page.locator("#place").clear()
    composing.go_to_review(page)
    info = editor.alert.message.infos[0]
    assert (info.parameters[0].value, info.onset.isoformat()) == ("2.5", "2031-01-31T18:30:00+05:30")


def test_a_draft_is_saved_once_the_hub_answers_again(editor, page):
    unanswered = []
    page.evaluate("() => { const real = AbortSignal.timeout; AbortSignal.timeout = (ms) => real(ms / 100) }")
    page.route("**/save/", lambda route: unanswered.append(route))
    composing.write(page, "en", headline="Written while cut off")
    expect(page.locator("#saving")).to_have_text("Not saved")
    page.evaluate("() => { AbortSignal.timeout = () => undefined }")
    for route in unanswered:
        route.abort()
    page.unroute("**/save/")
    composing.go_to_review(page)
    assert editor.alert.headline == "Written while cut off"


def test_the_folded_parts_work_and_an_exercise_looks_like_one(editor, page):
    page.get_by_label("Real or practice").select_option("Exercise")
    expect(page.locator("body.practice #practice-banner")).to_contain_text("EXERCISE")
    composing.pick_place(page, "Galle")
    page.evaluate("document.querySelectorAll('#editor details').forEach(fold => fold.open = true)")
    page.get_by_role("button", name="Details of Galle").click()
    page.get_by_label("Altitude, in feet").fill("0")
    page.get_by_label("Save these areas as").fill("Coast")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Attach a picture of the map").click()
    expect(page.locator("#files img")).to_be_visible()
    assert accessibility_faults(page) == []
    photograph(page, "compose-unfolded")
    page.get_by_label("Its name or tag").fill("French")
    page.keyboard.press("Enter")
    composing.write(page, "fr", event="Tsunami")
    page.get_by_role("button", name="Add a statement").click()
    page.get_by_role("button", name="Add", exact=True).click()
    square = {"type": "Polygon", "coordinates": [[[80, 9], [81, 9], [81, 10], [80, 10], [80, 9]]]}
    upload = json.dumps({"type": "Feature", "geometry": square}).encode()
    page.locator("#geojson").set_input_files({"name": "a.json", "mimeType": "text/plain", "buffer": upload})
    page.get_by_label("Choose an incident").fill("Drill of the south")
    composing.go_to_review(page)

    alert = editor.alert
    assert [info.language for info in alert.message.infos] == ["en", "si", "ta", "fr"] * 2
    first, further = alert.message.infos[0], alert.message.infos[4]
    assert (first.areas[0].altitude_feet, first.resources[0].mime_type) == (0, "image/png")
    assert sorted(map(codes_of, further.areas)) == [["GALLE"], ["JAFFNA"]]
    assert (alert.status, alert.incidents.get().title) == ("Exercise", "Drill of the south")


def test_a_held_alert_with_a_vast_polygon_gains_an_area_and_loses_nothing(world, visit, author):
    turns = [2 * math.pi * n / 41_000 for n in (*range(41_000), 0)]
    swapped = " ".join(f"{80.5 + math.sin(t) / 3:.6f},{6.5 + math.cos(t) / 3:.6f}" for t in turns)
    held = world.accept(alerts.warning(polygon=swapped, description="One line,\nand&#13;\nanother"))
    before = Alert.objects.get(state="held").message.infos[0]
    page = visit(author, f"/console/alerts/{held['id']}/edit/")
    composing.pick_place(page, "Galle")
    composing.wait_until_saved(page)
    (after,) = Alert.objects.get().message.infos
    assert (after.description, after.expires, after.areas[0]) == (
        before.description,
        before.expires,
        before.areas[0],
    )
    assert codes_of(after.areas[1]) == ["GALLE"]


def test_a_bare_cancel_opens_and_relayed_words_are_read_only(world, visit, author):
    warning = alerts.warning("GALLE")
    cancel = drafts.relay(author, alerts.cancel(warning)).alert
    page = visit(author, f"/console/alerts/{cancel.pk}/edit/")
    composing.wait_until_saved(page)
    expect(page.locator("#map")).to_be_hidden()
    page.goto(f"/console/alerts/{drafts.relay(author, warning).alert.pk}/edit/")
    expect(page.get_by_label("Headline")).not_to_be_editable()
    expect(page.get_by_label("Real or practice")).to_be_disabled()


def test_every_page_suits_a_phone_in_the_dark(visit, author, editor):
    editor.pick("Galle")
    presets.save(author, "Coastal tsunami", editor.save())
    page = visit(author, editor.path, viewport=PHONE, color_scheme="dark")
    composing.wait_until_saved(page)
    for name, path in (("compose", None), ("new", "/console/new/"), ("presets", "/console/presets/")):
        if path:
            page.goto(path)
        assert (accessibility_faults(page), overflows(page)) == ([], False)
        photograph(page, f"{name}-phone")
