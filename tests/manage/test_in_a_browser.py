from playwright.sync_api import expect

from tests.manage.desk import url
from tests.support.accounts import code_for
from tests.support.browser import DESKTOP, PHONE, accessibility_faults, overflows, photograph
from tests.support.world import IN_GALLE
from tocsin.directory import tokens
from tocsin.directory.agencies import find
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


def test_a_files_bad_rows_are_listed(admin, visit):
    page = visit(admin.user, url("recipient_upload"), color_scheme="dark")
    content = b"id,sms,nmae\n1,0770000001,Ann\n2,12,Bob\n"
    page.get_by_label("CSV file").set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": content}
    )
    page.get_by_label("Skip bad rows").check()
    page.get_by_role("button", name="Import the file").click()
    expect(page.get_by_role("listitem").filter(has_text="Row 3")).to_be_visible()
    photograph(page, "manage-uploaded-dark")
    assert (accessibility_faults(page), Recipient.objects.count()) == ([], 1)
