"""An officer's steps in the editor, for tests in a real browser."""

import re

from playwright.sync_api import expect

_PATIENCE_MS = 30_000
# Leaflet.draw takes a second click within 50 ms for a bounce of the first.
_BETWEEN_CORNERS_MS = 80

expect.set_options(timeout=_PATIENCE_MS)


def wait_for_editor(page):
    page.wait_for_selector("#editor[data-ready] #map[data-drawn]", state="attached")


def wait_until_saved(page):
    """Until the draft is stored and the preview shows it."""
    expect(page.locator("#saving")).to_have_text("Saved")
    expect(page.locator("#live")).to_have_attribute("aria-busy", "false")


def choose_hazard(page, code):
    wait_for_editor(page)
    with page.expect_response("**/edit/save/"):
        page.get_by_label("Hazard", exact=True).select_option(code)


def write(page, language, **fields):
    """Such as `write(page, "ta", headline="...")`."""
    wait_for_editor(page)
    for name, text in fields.items():
        page.locator(f'[data-language="{language}"] [data-field={name}]').fill(text)


def pick_place(page, name):
    """One field and one click."""
    wait_for_editor(page)
    page.get_by_role("combobox", name="Find a place").fill(name)
    page.locator("#found").get_by_role("option", name=name).first.click()
    expect(page.locator("#areas")).to_contain_text(name)


def on_screen(page, lat, lon):
    """Where a position on the map is in the window, with the map in sight."""
    return page.locator("#map").evaluate(
        """(element, at) => {
            element.scrollIntoView({block: "center"});
            const box = element.getBoundingClientRect(), point = element.leaflet.latLngToContainerPoint(at);
            return [box.left + element.clientLeft + point.x, box.top + element.clientTop + point.y];
        }""",
        [lat, lon],
    )


def click_map(page, lat, lon):
    x, y = on_screen(page, lat, lon)
    page.mouse.move(x, y, steps=2)
    page.mouse.click(x, y)


def draw_polygon(page, corners):
    """With the mouse, from (latitude, longitude) pairs. Each lands within a pixel of where it is asked."""
    before = _begin_drawing(page, "Draw a polygon", corners)
    for corner in (*corners, corners[0]):
        click_map(page, *corner)
        page.wait_for_timeout(_BETWEEN_CORNERS_MS)
    expect(page.locator("#areas .area")).to_have_count(before + 1)


def draw_circle(page, centre, edge):
    before = _begin_drawing(page, "Draw a circle", [centre, edge])
    page.mouse.move(*on_screen(page, *centre))
    page.mouse.down()
    page.mouse.move(*on_screen(page, *edge), steps=3)
    page.mouse.up()
    expect(page.locator("#areas .area")).to_have_count(before + 1)


def go_to_review(page):
    page.locator("#review").click()
    page.wait_for_url(re.compile(r"/console/alerts/[-0-9a-f]{36}/$"))


def _begin_drawing(page, button, points):
    wait_for_editor(page)
    page.get_by_role("button", name=button).click()
    page.locator("#map").evaluate(
        "(element, at) => { element.leaflet.fitBounds(L.latLngBounds(at).pad(0.6), {animate: false}) }",
        [list(point) for point in points],
    )
    return page.locator("#areas .area").count()
