from threading import Event

from playwright.sync_api import expect

from tests.manage.desk import url
from tests.readers.samples import shapefile_parts, zipped
from tests.support.accounts import code_for
from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph
from tests.support.world import IN_GALLE
from tocsin.directory import tokens
from tocsin.directory.agencies import find
from tocsin.directory.area_import import places
from tocsin.directory.models import Area, Category, Channel, Group, Recipient


def test_every_page_is_accessible_and_fits_a_phone(world, admin, province, visit):
    world.person(name="Ann Sample", email="ann@example.org", language="ta", groups="Harbour crew", **IN_GALLE)
    world.person(name="Test Clinic", category="warden", areas="GALLE|MATARA", groups="Harbour crew")
    world.person(name="Bob Sample")
    world.agency("north", parent="met", release="approval", approvals=[{}, {"agency": "met"}])
    tokens.create(find("south"), label="River gauges", actor="test")
    world.work()
    south, sms = Area.objects.get(parent=None, outline=None), Channel.objects.get(name="sms")
    lists = ["recipients", "groups", "categories", "areas", "channels", "agencies", "tokens", "audit"]
    others = ["recipient_upload", "area_upload", "hub_settings", "token_create", "audit_verify"]
    pages = dict.fromkeys([*lists, *others]) | {
        "recipient": Recipient.objects.first(),
        "group": Group.objects.get(),
        "category": Category.objects.last(),
        "area": south,
        "area_edit": south,
        "area_remove": south,
        "channel": sms,
        "channel_edit": sms,
        "channel_off": sms,
        "agency": find("north"),
    }
    page, found = visit(admin.user, url("groups")), {}
    for route, subject in pages.items():
        page.set_viewport_size(DESKTOP)
        assert page.goto(url(route, subject)).ok
        if route in ("areas", "area"):
            page.wait_for_selector(".map[data-drawn]")
        photograph(page, f"manage-{route}")
        page.set_viewport_size(PHONE)
        photograph(page, f"manage-{route}-phone")
        found[route] = [*accessibility_faults(page), *(["overflows"] if overflows(page) else [])]
    assert {route: faults for route, faults in found.items() if faults} == {}


def test_the_result_of_a_test_arrives_by_itself(world, admin, visit):
    page = visit(admin.user, url("channel", Channel.objects.get(name="sms")), color_scheme="dark")
    page.get_by_role("button", name="Send a test").click()
    expect(page.get_by_role("status")).to_contain_text("Queued")
    world.work()
    expect(page.get_by_role("status")).to_contain_text("the gateway took the test", timeout=30_000)
    photograph(page, "manage-channel-dark")
    assert accessibility_faults(page) == []


def test_a_new_token_can_be_read_off_the_page(world, admin, visit):
    page = visit(admin.user, url("token_create"), viewport=PHONE)
    page.get_by_label("Label").fill("River gauges")
    page.get_by_label("Security code").fill(code_for(world, admin.user))
    page.get_by_role("button", name="Create the token").click()
    assert tokens.authenticate(page.locator("#token").inner_text())
    photograph(page, "manage-token_made-phone")
    assert (accessibility_faults(page), overflows(page)) == ([], False)


def choose(page, content):
    page.locator("[type=file]").set_input_files({"name": "a", "mimeType": "text/csv", "buffer": content})


def test_a_file_is_previewed_mapped_and_imported_and_its_bad_rows_come_back(admin, visit):
    page = visit(admin.user, url("recipient_upload"))
    choose(
        page,
        "Wardens\nNr;Name;Handy;Notes\n1;Zoë Sample;0770000001;\n2;Bob Sample;12;Call first".encode("cp1252"),
    )
    expect(page.get_by_role("alert").filter(has_text="not UTF-8")).to_be_visible()
    page.get_by_label("Encoding").select_option("cp1252")
    expect(page.get_by_role("cell", name="Zoë Sample")).to_be_visible()
    photograph(page, "import-unmapped")
    page.get_by_label("id", exact=True).select_option("Nr")
    expect(page.get_by_text("2 rows are rejected")).to_be_visible()
    page.get_by_label("sms", exact=True).select_option("Handy")
    expect(page.get_by_text("1 row is rejected")).to_be_visible()
    expect(page.get_by_label("sms", exact=True)).to_be_focused()
    photograph(page, "import-mapped")
    page.get_by_label("Skip bad rows").check()
    page.get_by_role("button", name="Import the file").click()
    expect(page.get_by_text("1 recipient added")).to_contain_text("were imported")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the rejected rows").click()
    assert download.value.path().read_text("utf-8-sig").endswith('"2","Bob Sample","12","Call first"\n')
    page.set_viewport_size(PHONE)
    photograph(page, "import-done-phone")
    assert (accessibility_faults(page), overflows(page)) == ([], False)
    assert Recipient.objects.get().name == "Zoë Sample"


def test_a_shapefile_shows_its_properties_and_its_import_shows_progress(admin, visit, monkeypatch):
    page, seen, gather = visit(admin.user, url("area_upload"), color_scheme="dark"), Event(), places.gather

    def slowly(features, recipe, progress):
        progress("Checking areas", 1, 4)
        seen.wait(30)
        return gather(features, recipe, progress)

    monkeypatch.setattr(places, "gather", slowly)
    choose(page, zipped(shapefile_parts(("Isle", [[(80, 8), (80, 9), (81, 9), (80, 8)]]))))
    expect(page.get_by_role("cell", name="Isle")).to_be_visible()
    for label, text in {"Scheme": "ISLE", "Code": "code", "Name": "name"}.items():
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Import the file").click()
    expect(page.get_by_text("Checking areas: 25%")).to_be_visible()
    photograph(page, "import-progress-dark")
    seen.set()
    expect(page.get_by_text("1 area added")).to_be_visible()
    assert Area.objects.get(name="Isle").north == 9
