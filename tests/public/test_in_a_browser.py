from datetime import timedelta

from tests.public.reading import path_of
from tests.support.alerts import HEADLINE, alert, area, cancel, info, warning
from tests.support.browser import AXE, DESKTOP, accessibility_faults, overflows, photograph

NARROWEST = {"width": 320, "height": 700}
WCAG = "{runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa']}"


def inspect(page, name):
    """Every rule of WCAG 2.2 AA that axe-core can test, whatever weight it gives the fault."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text()) if AXE.exists() else accessibility_faults(page)
    found = page.evaluate(f"axe.run({WCAG})")["violations"]
    assert ([(one["id"], one["nodes"][0]["html"]) for one in found], overflows(page)) == ([], False), name
    photograph(page, name)


def with_map(page):
    page.locator("#map").scroll_into_view_if_needed()
    page.locator("#map[data-drawn]").wait_for()
    return page


def test_a_visitor_finds_whether_they_are_warned_and_an_open_page_stays_true(world, visit):
    galle = area("Galle coast", codes=["GALLE"])
    arabic = info(galle, language="ar", headline="تحذير من تسونامي", instruction="توجّه إلى مكان مرتفع الآن.")
    taken = world.accept(tsunami := alert(info(galle), arabic))
    world.accept(warning(circle="9.5,80.5 30", headline="Heavy rain", severity="Moderate"))
    world.accept(warning("MATARA", headline="High winds", expires=timedelta(seconds=1)))
    world.advance(seconds=2)

    page = with_map(
        visit(path="/", permissions=["geolocation"], geolocation={"latitude": 6.5, "longitude": 80.5})
    )
    assert (page.locator("path.ground").count(), page.locator("path.place").count()) == (2, 3)
    inspect(page, "site-home")
    page.set_viewport_size(NARROWEST)  # As when a tablet is turned, or the text is enlarged.
    assert page.locator(".leaflet-map-pane").evaluate("pane => pane.offsetParent.id") == "map"
    page.set_viewport_size(DESKTOP)
    page.get_by_role("button", name="Use my position").click()
    page.get_by_role("heading", name="There is a warning for 6.5000, 80.5000").wait_for()
    with_map(page).locator("path.ground.red").click(position={"x": 5, "y": 5})
    page.get_by_role("heading", name=HEADLINE, level=1).wait_for()
    inspect(with_map(page), "site-alert")

    phone = visit(path="/check?area=Galle", viewport=NARROWEST, locale="ar", color_scheme="dark")
    assert phone.get_by_role("heading", level=3).first.inner_text() == "تحذير من تسونامي"
    inspect(with_map(phone), "site-check-arabic")
    phone.locator("summary").click()
    phone.get_by_role("link", name="Español").click()
    phone.get_by_role("heading", name="Hay una alerta para Galle").wait_for()

    plain = visit(path="/", java_script_enabled=False)
    assert (plain.locator("#map").is_visible(), plain.locator("#locate").is_visible()) == (False, False)
    plain.get_by_label("Does this affect me?").fill("matara")
    plain.get_by_role("button", name="Check").click()
    plain.get_by_role("heading", name="No public warning was found for Matara").wait_for()

    world.accept(cancel(tsunami))
    assert page.url.endswith(path_of(taken))
    page.context.set_offline(True)
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    page.get_by_text("No contact with the warning centre").wait_for()
    page.context.set_offline(False)
    page.get_by_text("This warning has been cancelled.").wait_for()
    page.locator("path.ground.grey").wait_for()
    assert not page.locator("#lost").is_visible()

    page.goto("/feeds/?area=Jaffna")
    page.frame_locator("iframe").get_by_role("link", name="Heavy rain").wait_for()
    page.goto("/banner?area=Jaffna")
    inspect(page, "site-banner")
