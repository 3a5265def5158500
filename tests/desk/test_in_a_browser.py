import os
from pathlib import Path

from playwright.sync_api import expect

from tests.desk.watching import on_shift, quake
from tests.support.browser import look
from tocsin.alerts import review
from tocsin.alerts.models import Alert
from tocsin.desk import logbook
from tocsin.desk.models import Contact, Dossier


def test_a_night_at_the_desk(world, visit):
    ann = on_shift(world.user("ann", "author", "coordinator"))
    on_shift(world.user("eve", "approver"), "executive")
    wardens = [world.person(category="warden", name=f"Warden {n}", areas="GALLE") for n in range(4)]
    for book, heading, name in (("sources", "Earthquake", "Seismology desk"), ("hotlines", "", "Main line")):
        Contact.objects.create(agency=ann.agency, book=book, heading=heading, name=name, phone="011 234 5678")
    logbook.report_fault(ann, "HF radio", "No power since the storm.")
    incident = quake(text="Depth 30 km. A tsunami is possible.", level="Extreme")

    page = visit(ann)
    look(page, "desk-dashboard")
    page.get_by_role("link", name=incident.title).click()
    page.get_by_role("button", name="Take it up").wait_for()
    quake(origin="GEOFON", title="M 8.3, Sumatra", magnitude=8.3)
    page.get_by_role("button", name="Accept as second source").wait_for()
    expect(page.locator(".map[data-drawn] .ground.extreme")).to_be_visible()
    look(page, "desk-new")
    page.get_by_role("button", name="Accept as second source").click()
    page.get_by_role("link", name="Change the record").click()
    page.get_by_label("Have other governments warned?").select_option("Yes")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("button", name="Ask for a decision").click()
    assert Dossier.objects.get().corrected == ["others_warned"]
    page.get_by_label("Issue an alert").check()
    page.get_by_label("Alert to issue").select_option(label="Tsunami Warning")
    page.get_by_label("Areas to warn").fill("Galle")
    look(page, "desk-deciding")
    page.get_by_role("button", name="Record the decision").click()
    page.get_by_role("button", name="Draft the alert").click()
    page.wait_for_url("**/edit/")
    page.goto("/console/duty/")
    look(page, "desk-duty")
    alert = Alert.objects.get()
    review.submit(alert, ann, version=alert.version, confirmed=True)
    world.work()
    world.client.post(wardens[0].link)

    page.goto(f"{incident.console_path}report/")
    page.get_by_role("button", name="Sign the report").click()
    page.wait_for_url("**/reports/*/")
    look(page, "desk-report")
    page.emulate_media(media="print")
    assert page.locator("nav:visible, button:visible").count() == 0
    assert page.get_by_text("1 of 4 acknowledged").is_visible()
    if folder := os.environ.get("SCREENSHOTS"):
        page.pdf(path=Path(folder) / "desk-report.pdf", format="A4")
    page.emulate_media(media="screen")
    page.goto("/console/contacts/")
    look(page, "desk-contacts")
