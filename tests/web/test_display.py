"""The full-screen page: what it is told, and what it does in Chromium."""

from datetime import timedelta

from playwright.sync_api import expect

from tests.channels.sending import SINHALA
from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tests.support.command import wait_for
from tests.support.world import IN_GALLE

GALLE, MATARA = area("Galle", codes=["GALLE"]), area("Matara", codes=["MATARA"])
COUNT_RINGS = """
window.rings = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function () { rings += this.context.state === "running"; start.call(this); };
"""


def state(world, query):
    return world.client.get(f"/display/state?{query}").json()["alerts"]


def headlines(world, query):
    return [text["mark"] + text["headline"] for one in state(world, query) for text in one["texts"]]


def test_a_screen_shows_only_what_is_real_public_and_said_of_its_own_place(world):
    world.person(groups="Police", **IN_GALLE)
    world.accept(alert(info(GALLE), status="Exercise"))
    world.accept(alert(info(GALLE), scope="Restricted", restriction="Police"))
    mild = info(MATARA, headline="High waves", severity="Minor", expires=timedelta(hours=1))
    world.accept(alert(mild, info(GALLE), info(GALLE, language="si", headline=SINHALA)))
    world.accept(warning(polygon="9.2,80.2 9.2,80.4 9.4,80.4 9.2,80.2", headline="Flood", severity="Severe"))
    assert headlines(world, "area=GALLE") == ["Tsunami warning", SINHALA]
    assert headlines(world, "area=galle&language=Sinhala") == [SINHALA]
    assert headlines(world, "area=Matara&language=si,ta") == ["High waves"]
    assert headlines(world, "area=Southern+Province&language=en") == ["Tsunami warning", "High waves"]
    assert headlines(world, "area=JAFFNA") == ["Flood"]
    assert [one["alarm"] for one in state(world, "alarm=severe")] == [True, True, False]
    assert not any(one["alarm"] for one in state(world, "alarm=never"))
    world.advance(minutes=61)
    assert headlines(world, "area=MATARA") == []


def test_corrections_follow_the_warning_and_only_news_sounds_again(world):
    world.accept(first := alert(info(GALLE, MATARA)))
    [before] = state(world, "area=GALLE")
    world.accept(second := update(first, info(GALLE, expires=timedelta(hours=3))))
    assert [one["key"] for one in state(world, "area=GALLE")] == [before["key"]]
    assert headlines(world, "area=MATARA") == []
    world.accept(third := update(second, info(instruction="Climb higher.")))
    [after] = state(world, "area=GALLE")
    assert (after["key"] != before["key"], after["texts"][0]["action"]) == (True, "Climb higher.")

    world.accept(cancel(third, note="The sea is calm."))
    [over] = state(world, "area=GALLE")
    assert (over["alarm"], over["look"], over["texts"][0]["action"]) == (False, "over", "The sea is calm.")
    assert headlines(world, "area=GALLE") == ["CANCELLED: Tsunami warning"]
    assert headlines(world, "area=JAFFNA") == []
    world.advance(minutes=31)
    assert headlines(world, "area=GALLE") == []


def test_a_public_cancel_does_not_publish_a_restricted_alert_s_words(world):
    world.person(groups="Police", **IN_GALLE)
    world.accept(secret := alert(info(GALLE), scope="Restricted", restriction="Police"))
    world.accept(cancel(secret))
    assert state(world, "") == []


def test_a_mistaken_address_is_never_a_calm_screen(world):
    for query, cause in [
        ("area=Gale", "No place has"),
        ("language=Klingonese", "is not a language"),
        ("view=wall", "valid choice"),
        ("area=%00", "Null characters"),
    ]:
        page = world.client.get(f"/display?{query}")
        assert (page.status_code, cause in page.text) == (400, True)
        assert world.client.get(f"/display/state?{query}").status_code == 400
    world.place("GALLE", "Another", scheme="OTHER")
    assert "OTHER:GALLE, TEST:GALLE" in world.client.get("/display?area=GALLE").text


def test_a_village_pc_through_a_warning_and_an_outage(world, visit):
    page = visit(path="/")
    page.add_init_script(COUNT_RINGS)
    page.clock.install()
    page.get_by_role("link", name="Full-screen display").click()
    page.get_by_label("Place").fill("Galle")
    page.get_by_label("Languages").fill("English, Sinhala")
    assert accessibility_faults(page) == []
    photograph(page, "display-setup")
    page.get_by_role("button", name="Start the display").click()
    calm, lost, silence = (
        page.get_by_text("No warnings in force"),
        page.locator("#lost"),
        page.locator("#silence"),
    )

    def sees(locator):
        page.clock.run_for(3000)
        expect(locator).to_be_visible(timeout=30_000)

    def switch_on():
        """As after a power cut: nobody has pressed anything, so Chromium holds sound back."""
        address = page.url
        page.goto("about:blank")
        page.goto(address)

    page.wait_for_url("**/display?*")
    switch_on()
    sees(calm)
    photograph(page, "display-calm")
    long = info(GALLE, headline="Tsunami <b>warning</b>", instruction="Go to high ground now. " * 60)
    world.accept(first := alert(long, info(GALLE, language="si", headline=SINHALA)))
    sees(page.get_by_role("heading", name="Tsunami <b>warning</b>"))
    expect(page.get_by_text("Sound is off")).to_be_visible()
    assert page.evaluate("rings") == 0
    page.keyboard.press("x")
    sees(silence)
    assert page.evaluate("rings") == 1
    assert accessibility_faults(page) == []
    page.keyboard.press("x")
    expect(silence).to_be_hidden()

    switch_on()
    sees(page.get_by_role("heading", name="Tsunami <b>warning</b>"))
    page.get_by_text("Sound is off").click()
    expect(page.get_by_text("Try the alarm")).to_be_visible()
    photograph(page, "display-warning")
    page.set_viewport_size(PHONE)
    page.wait_for_function("() => stage.scrollHeight <= stage.clientHeight")
    assert (overflows(page), page.evaluate("rings")) == (False, 0)
    photograph(page, "display-phone")
    sinhala = page.locator("article[lang=si]", has_text=SINHALA)  # It stays for only eight seconds.
    wait_for(lambda: page.clock.run_for(4000) or sinhala.count(), 90)

    world.accept(update(first, info(GALLE, headline="A second wave", expires=timedelta(minutes=10))))
    sees(page.get_by_role("heading", name="UPDATE: A second wave"))
    expect(silence).to_be_visible()
    page.route("**/display/state*", lambda route: route.abort())
    with page.expect_event("requestfailed"):
        page.clock.run_for(3000)
    page.clock.fast_forward(30_000)
    expect(lost).to_contain_text("No contact with the warning centre")
    expect(lost).to_be_visible()
    expect(page.get_by_role("heading", name="A second wave")).to_be_visible()
    photograph(page, "display-lost-phone")
    page.clock.fast_forward(11 * 60_000)
    expect(page.locator("article")).to_have_count(0)
    expect(calm).to_be_hidden()
    page.set_viewport_size({"width": 1366, "height": 768})
    photograph(page, "display-lost")
    page.unroute("**/display/state*")
    page.clock.run_for(3000)
    expect(lost).to_be_hidden(timeout=30_000)


def test_a_crawl_is_clear_until_there_is_something_to_say(world, visit):
    page = visit(path="/display?area=GALLE&view=crawl&alarm=never")
    page.wait_for_function("() => !calm.hidden")
    assert page.locator("main").bounding_box()["height"] == 0
    world.accept(warning("GALLE"))
    page.reload()
    expect(page.locator("article")).to_contain_text("Go to high ground now.", timeout=30_000)
    page.evaluate("document.getAnimations()[0].currentTime = 6000")
    assert 0 < page.locator("article").bounding_box()["x"] < page.viewport_size["width"]
    assert not overflows(page)
    photograph(page, "display-crawl")
