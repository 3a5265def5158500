"""The whole story, in browsers: from a quake in a feed to the signed activation report."""

import re
from collections import Counter
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.desk.clerk import Clerk
from tests.desk.watching import on_shift
from tests.support import composing
from tests.support.accounts import code_for
from tests.support.browser import PHONE, look, photograph
from tests.support.publisher import publisher, quake, quakes
from tests.support.world import IN_JAFFNA, URL
from tests.villages.coast import Coast
from tocsin import cap
from tocsin.alerts.models import Incident
from tocsin.directory import setup
from tocsin.watch import polling

LANGUAGES = ("en", "si", "ta")
PLANS = {"tsunami": "Walk to the temple on the hill.", "cyclone": "Shelter in the school hall."}
ON_A_PHONE = {"viewport": PHONE, "java_script_enabled": False}


def settle(coast):
    """Thirty villages in a row. Each has the next as its neighbour."""
    people, rows = {}, []
    for n in range(30):
        name, home = f"Village {n + 1:02}", {"lat": 6.1 + n / 40, "lon": 80.1 + n % 3 / 10}
        people[name] = coast.responder(name=f"Responder {n + 1:02}", language=LANGUAGES[n % 3], **home)
        village = {"id": name, "primary": people[name].code, "neighbours": f"Village {(n + 1) % 30 + 1:02}"}
        rows += [village | home | {"hazard": hazard, "plan": plan} for hazard, plan in PLANS.items()]
    coast.load(*rows)
    return people


def link_in(text):
    return re.search(rf"{URL}(\S+)", text)[1]


def expect_standings(board, **counts):
    for standing, count in counts.items():
        expect(board.locator(f"#only-{standing} strong")).to_have_text(str(count), timeout=30_000)


def test_from_a_quake_in_a_feed_to_thirty_villages_and_a_signed_report(world, visit):
    coast = Coast(world)
    setup.apply(b'[hub]\nlanguages = ["en", "si", "ta"]', actor="test")
    world.agency("met", release="approval")
    mona = on_shift(world.user("mona", "author"))
    eve = on_shift(world.user("eve", "approver"), "executive")
    cora = world.user("cora", "coordinator")
    people, inland = settle(coast), coast.village("Inland", home=IN_JAFFNA)
    mistaken, silent, neighbour = (people[f"Village {n:02}"] for n in (7, 18, 19))

    # A quake appears in a feed, and the monitor is paged.
    with publisher() as site:
        world.apply("sources", name="USGS", kind="usgs", url=f"{site.url}/feed", min_magnitude=6.5)
        for feed in (quakes(), quakes(quake(magnitude=8.6), quake("small", 4.2))):
            site.pages["/feed"] = feed
            polling.poll_now(polling.pollable())
    world.work()
    incident, (paged,) = Incident.objects.get(), mona.inbox.texts
    desk = visit(mona, link_in(paged))
    expect(desk.get_by_role("heading", level=1)).to_contain_text("8.6")
    desk.get_by_role("button", name="Ask for a decision").click()
    expect(desk.get_by_text("Contacted", exact=False).first).to_be_visible()

    # The executive decides, the monitor drafts, and the executive approves.
    world.advance(minutes=3)
    home = visit(eve, link_in(eve.inbox.texts[-1]))
    home.get_by_label("Issue an alert").check()
    home.get_by_label("Alert to issue").select_option(label="Tsunami Warning")
    home.locator("select[name=level]").select_option("Extreme")
    home.get_by_label("Areas to warn").fill("Galle")
    home.get_by_role("button", name="Record the decision").click()
    expect(home.get_by_label("Issue an alert")).not_to_be_checked()
    desk.get_by_text("filled in from the record and the decision").wait_for()  # The page refreshes itself.
    desk.wait_for_load_state()
    desk.get_by_role("button", name="Draft the alert").click()
    composing.go_to_review(desk)
    desk.get_by_role("button", name="Send for approval").click()
    expect(desk.locator("#step")).to_contain_text("Waiting for Eve")
    world.work()
    assert not any(person.texts for person in people.values())
    home.goto(link_in(eve.inbox.texts[-1]))
    home.get_by_label("Security code").fill(code_for(world, eve))
    home.get_by_role("button", name="Warn 30 people").click()
    expect(home.get_by_role("heading", name="Deliveries")).to_be_visible()
    coast.wait(0)
    alert = incident.alerts.get()
    assert ([len(person.texts) for person in people.values()], inland.texts) == ([1] * 30, [])
    assert mistaken.texts[0].startswith("Extreme danger. Tsunami")
    assert ("සුනාමි" in people["Village 02"].texts[0], "சுனாமி" in silent.texts[0]) == (True, True)

    # A scanner opens every link. Then 28 villages answer, by page or by SMS, and one misunderstands.
    assert {world.client.get(person.link).status_code for person in people.values()} == {200}
    desk.get_by_role("heading", name="Deliveries").wait_for()  # Its own refresh would cut the next short.
    desk.goto(f"/console/alerts/{alert.pk}/villages/")
    expect_standings(desk, all=30, silent=30, acknowledged=0)
    world.advance(minutes=1)
    for n, person in enumerate(one for one in people.values() if one not in (mistaken, silent)):
        if n % 4:
            world.client.post(
                person.link, {"hazard": "tsunami", "priority": "Extreme", "report": "activated"}
            )
        else:
            coast.text(person, "1")
    phone = visit(None, mistaken.link, **ON_A_PHONE)
    assert (PLANS["tsunami"] in phone.content(), PLANS["cyclone"] in phone.content()) == (True, False)
    photograph(phone, "story-personal")
    phone.get_by_label("Cyclone").check()
    phone.get_by_label("Extreme").check()
    phone.get_by_role("button", name="Send my answer").click()
    expect(phone.get_by_role("alert")).to_contain_text("does not match")
    world.work()
    assert mona.inbox.texts[-1].startswith(f"A village has MISUNDERSTOOD: Village 07 {mistaken.phone}")
    expect_standings(desk, acknowledged=28, misunderstood=1, silent=1)
    look(desk, "story-board")
    desk.get_by_role("link", name="Log a call Village 07").click()
    desk.get_by_label("Reached: they have the warning right").check()
    desk.get_by_role("button", name="Log the call").click()
    expect(desk.get_by_text("is logged")).to_be_visible()

    # One stays silent, until its neighbour carries the word.
    for _ in range(4):
        coast.wait(2)
        if "Village 18" in neighbour.texts[-1]:
            break
    assert (len(silent.texts), "Take this warning to Village 18" in neighbour.texts[-1]) == (2, True)
    world.advance(minutes=1)
    phone.goto(neighbour.link)
    phone.get_by_role("button", name="We have told Village 18").click()
    expect(phone.get_by_role("status")).to_be_visible()
    desk.goto(f"/console/alerts/{alert.pk}/villages/")
    expect_standings(desk, acknowledged=30, misunderstood=0, silent=0)
    sent = len(world.sms.taken)
    coast.wait(15)
    assert len(world.sms.taken) == sent

    # The report tells it as it was.
    report = visit(cora, f"{incident.console_path}report/")
    report.get_by_role("button", name="Sign the report").click()
    report.wait_for_url("**/reports/*/")
    photograph(report, "story-report")
    signed = Clerk(world, cora, urlsplit(report.url).path)
    rows = {row[0]: row[1:] for row in signed.table("Activation 1: villages")}
    assert [(name, row[0]) for name, row in rows.items()] == [(name, "Acknowledged") for name in people]
    means = Counter(row[2].split("\n")[1] for row in rows.values())
    assert means == {"Personal page": 22, "SMS reply": 7, "Through a neighbour": 1}
    assert rows["Village 07"][3].startswith("WRONG: Cyclone, Extreme\nPut right")
    assert rows["Village 18"][2].endswith("Through a neighbour\nResponder 19 (Village 19)")
    assert (signed.fact("Misunderstood at first"), signed.fact("Plans activated")) == ("1", "21")
    assert [signed.fact(label).split()[0] for label in ("Authorised user", "Approved by", "Signed off")] == [
        "Mona",
        "Eve",
        "Cora",
    ]
    assert signed.fact("by the executive").startswith("Eve")
    attached = cap.read(signed.page.find(".//pre").text.encode()).alert
    assert (attached.identifier, list(attached.incidents)) == (alert.identifier, [incident.code])
    report.emulate_media(media="print")
    report.set_viewport_size({"width": 720, "height": 1000})  # A4, within its margins.
    photograph(report, "story-report-printed")
    table = report.get_by_role("group", name="Activation 1: villages")
    assert table.evaluate("one => one.scrollWidth <= one.clientWidth")
    assert table.bounding_box()["height"] < 2000  # Thirty villages fit two sheets.


def test_a_check_in_and_a_report_from_a_phone_without_scripts(world, visit):
    coast = Coast(world)
    shore = coast.village("Shore", person={"name": "Nimal"}, devices="siren-7")
    coast.village("Hill", person={"name": "Kamala"})
    coast.village("Lagoon", person={"name": "Ravi", "sms": "", "voice": "+94112345678"})
    desk = visit(world.user("cora", "coordinator", "administrator"))
    desk.get_by_role("link", name="Check-ins").click()
    desk.get_by_role("button", name="Ask everyone now").click()
    desk.get_by_role("button", name="I reached them : Ravi").click()
    expect(desk.get_by_text("Rung by Cora")).to_be_visible()
    world.do("check-ins")

    phone = visit(None, shore.link, **ON_A_PHONE)
    photograph(phone, "story-check-in-page")
    phone.get_by_role("button", name="I got this message").click()
    phone.get_by_role("link", name="Report a hazard").click()
    phone.get_by_label("What is it?").select_option(label="Flood")
    phone.get_by_label("What do you see, and where?").fill(
        "The river is over the bridge.\nTwo houses are cut off."
    )
    phone.get_by_label("People are in danger now").check()
    phone.get_by_role("button", name="Send the report").click()
    expect(phone.get_by_role("status")).to_contain_text("has reached the centre")
    phone.reload()
    look(visit(None, phone.url), "story-report-page")

    desk.reload()
    expect(desk.get_by_role("listitem").filter(has_text="Nimal")).to_contain_text("Partly reachable")
    look(desk, "story-check-in")
    desk.get_by_role("button", name="End it now").click()
    expect(desk.locator(".result").first).to_contain_text(re.compile("Hill +Unreachable"))
    for name in ("Check-ins", "Reporting links", "Field reports"):
        desk.get_by_role("navigation").get_by_role("link", name=name).click()
        expect(desk.get_by_role("navigation").get_by_role("link", name=name)).to_have_attribute(
            "aria-current", "page"
        )
        look(desk, "story-" + name.lower().replace(" ", "-"))
    desk.get_by_role("link", name=re.compile("Incident .")).click()
    expect(desk.get_by_role("heading", level=1)).to_have_text("PEOPLE IN DANGER. Flood reported, Shore")
