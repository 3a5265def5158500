"""The demo's history under each profile, and every report in a browser."""

from pathlib import Path

import pytest
from lxml import html

from tests.support.browser import PHONE, Visitors, accessibility_faults, overflows, photograph
from tocsin import profiles
from tocsin.demo import past_alerts, story
from tocsin.directory.models import User
from tocsin.reports.models import Cluster, Outcome

REPORTS = ("", "reach/", "preparedness/", "clusters/", "outlook/")


def fill(profile, folder):
    story.populate(profile, "http://hub.test", folder / "inbox.jsonl")
    past_alerts.fill()


@pytest.mark.parametrize("profile", profiles.shipped())
def test_the_demo_fills_every_report_and_says_that_it_is_synthetic(profile, db, client, tmp_path):
    fill(profile, tmp_path)
    assert Cluster.objects.count() == 2
    for user in User.objects.filter(username__in=["author", "admin"]):
        client.force_login(user)
        for path in REPORTS:
            main = html.fromstring(client.get(f"/console/reports/{path}").content).find(".//main")
            said = main.text_content()
            assert (path, "synthetic history" in said, "nothing to" in said) == (path, True, False)
            assert main.xpath(".//figure//rect[title]"), path
    assert "Synthetic" not in client.get("/").text + client.get("/feeds/rss.xml").text


def test_every_report_is_accessible_fits_a_phone_and_prints(chromium, live_server, tmp_path):
    fill("cap", tmp_path)
    visit, one = Visitors(chromium, live_server.url), Outcome.objects.filter(verdict="occurred").last().pk
    page = visit(User.objects.get(username="author"), "/console/reports/")
    incident = Cluster.objects.get(hazard="flood").incident.console_path
    paths = [f"/console/reports/{path}" for path in (*REPORTS, f"alerts/{one}/", f"alerts/{one}/outcome/")]
    for number, path in enumerate([*paths, incident]):
        desktop = page.viewport_size
        page.goto(path)
        assert (path, accessibility_faults(page)) == (path, [])
        photograph(page, f"report-{number}")
        page.set_viewport_size(PHONE)
        assert (path, overflows(page)) == (path, False)
        photograph(page, f"report-{number}-phone")
        page.set_viewport_size(desktop)

    page.goto("/console/reports/")
    page.get_by_label("Group by").select_option("Area")
    page.get_by_label("Area", exact=True).fill("Southern Province")
    page.get_by_role("button", name="Show").click()
    with page.expect_download() as saved:
        page.get_by_role("link", name="Download CSV").click()
    rows = Path(saved.value.path()).read_text().splitlines()[1:]
    assert sorted(row.split(",")[0] for row in rows) == ['"Galle"', '"Hambantota"', '"Matara"']
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 673, "height": 1000})  # A4, less its margins.
    photograph(page, "report-print")
    assert not page.get_by_role("search").is_visible() and not overflows(page)
    assert page.get_by_text("Area: Southern Province").is_visible()
    page.context.close()
    assert visit.faults == []
