import pytest
from playwright.sync_api import expect

from tests.support.browser import PHONE, accessibility_faults, overflows, photograph
from tests.support.command import tocsin
from tocsin.audit.models import Entry
from tocsin.directory import template_editing
from tocsin.directory.models import Hub, Template
from tocsin.tailoring import completeness

WORDING = "/console/wording/"


@pytest.fixture
def ada(world):
    world.client.force_login(user := world.user("ada", "administrator"))
    return user


def test_only_those_who_configure_may_word_messages(world):
    world.client.force_login(world.user("alan", "author"))
    assert world.client.post(f"{WORDING}add/", {"text": "Run!"}).status_code == 403


def test_a_template_is_added_moved_reviewed_and_removed_on_the_record(world, ada):
    world.client.post(f"{WORDING}add/", {"event": "Flood", "language": "Spanish", "text": "a\r\nb"})
    stored = Template.objects.get()
    assert (str(stored), stored.text, stored.reviewed) == ("flood/*/es/*", "a\nb", False)
    world.client.post(f"{WORDING}{stored.pk}/", {"event": "Flood", "language": "fr", "headline": "Crue"})
    world.client.post(f"{WORDING}{Template.objects.get().pk}/reviewed/")
    stored = Template.objects.get()
    assert (stored.language, stored.parts, stored.reviewed) == ("fr", {"headline": "Crue"}, True)
    world.client.post(f"{WORDING}{stored.pk}/remove/")
    assert not Template.objects.exists()
    actions = Entry.objects.filter(actor=ada.actor, action__startswith="template").order_by("pk")
    assert [a.action[9:] for a in actions] == ["created", "removed", "created", "changed", "removed"]


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ({"headline": "{{ aera }}"}, "Headline: A template has no"),
        ({"text": "Again"}, "Another template has"),
        ({"text": "a", "language": "Klingonish"}, "is not a language"),
        ({"event": "Flood"}, "missing or empty"),
    ],
)
def test_a_bad_template_is_refused_and_changes_nothing(world, ada, typed, cause):
    world.apply("templates", text="First")
    assert cause in world.client.post(f"{WORDING}add/", typed).text
    assert Template.objects.get().text == "First"


def test_the_preview_warns_of_a_missing_value_and_of_a_cut_and_stores_nothing(world, ada):
    def preview(text):
        return world.client.post(f"{WORDING}preview/", {"event": "Flood", "text": text}).text

    assert "7.5 m" in preview("{{ parameters.waterDepth }} {{ units.waterDepth }}")
    assert "readers would get its own words" in preview("{{ parameters.waveHeight }}")
    assert "5 SMS parts" in preview("අ" * 300) and "would be cut" in preview("අ" * 300)
    assert not Template.objects.exists()


def test_the_grid_shows_what_is_missing_and_what_is_unreviewed(world, ada):
    world.apply("templates", event="Flood Warning", language="en", text="Ours")
    world.apply("templates", event="Flood", language="si", text="Draft", reviewed=False)
    rows = {row.event: row.cells for row in completeness.grid(Hub.get(), vocabulary="plain", medium="sms")}
    shown = {event: [c.template and (c.template.text, c.is_shared) for c in rows[event]] for event in rows}
    assert shown["Flood Warning"] == [("Ours", False), ("Draft", True)]
    assert shown["Flood Watch"] == [None, ("Draft", True)]
    assert shown["Flood All Clear"] == shown["Tsunami Warning"] == [None, None]
    assert world.client.get(f"{WORDING}languages/?medium=pigeon").context["unreviewed"] == 2


def test_the_command_adds_starters_once(tmp_path):
    def run(*args):
        return tocsin(*args, home=tmp_path)

    run("init")
    assert run("templates", "add-starters", "--language", "ta", "--vocabulary", "school").returncode == 0
    assert run("templates", "list").stdout == "*/school/ta/*\tunreviewed\n"
    assert run("templates", "add-starters", "--language", "xx").returncode == 2


def test_wording_a_missing_translation_in_a_browser(world, ada, visit):
    Hub.objects.update(languages=["si", "ta"])
    template_editing.add_starters(["si"], actor="test")
    page = visit(ada, f"{WORDING}starters/")
    inspect(page, "starters")
    page.get_by_label("Tamil", exact=True).and_(page.locator("input")).uncheck()
    page.get_by_role("button", name="Add these starters").click()
    page.get_by_role("button", name="Mark reviewed").first.click()
    inspect(page, "list")
    page.get_by_role("link", name="Translations").click()
    inspect(page, "grid")
    page.get_by_role("row", name="Tsunami Warning").get_by_role("link", name="Missing").click()
    page.get_by_label("Headline").fill("{{ event }}: {{ aera }}")
    expect(page.locator("#preview")).to_contain_text('Did you mean "area"')
    page.get_by_label("Headline").fill("{{ event }}: {{ area }}")
    expect(page.locator(".bubble")).to_contain_text("சுனாமி எச்சரிக்கை: Sample Bay")
    expect(page.locator("#preview")).to_contain_text("SMS parts")
    inspect(page, "editor")
    page.get_by_role("button", name="Save the template").click()
    expect(page.get_by_text("The template is saved.")).to_be_visible()
    assert str(Template.objects.get(language="ta")) == "tsunami warning/plain/ta/sms"


def inspect(page, name):
    page.wait_for_load_state()
    desktop = page.viewport_size
    assert accessibility_faults(page) == []
    photograph(page, f"wording-{name}")
    page.set_viewport_size(PHONE)
    page.emulate_media(color_scheme="dark")
    assert not overflows(page)
    photograph(page, f"wording-{name}-phone")
    page.set_viewport_size(desktop)
    page.emulate_media(color_scheme="light")
