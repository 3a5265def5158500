import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.desk.clerk import Clerk
from tests.partners.test_feedback import START, post
from tests.reports.reading import cells, count, deliver, download
from tests.support.alerts import alert, area, cancel, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, IN_MATARA
from tocsin.delivery.models import Delivery
from tocsin.reports import describing
from tocsin.reports.models import Summary

pytestmark = pytest.mark.usefixtures("census")
COUNTS = ("Census", "Addressed", "Sent", "Confirmed", "Reached")


def tell_of(world, place, delivered):
    said = {"started": START, "subscribers": 9000, "delivered": delivered}
    assert post(world, area=place, sms=said).status_code == 201


def test_a_person_is_counted_once_however_many_messages_and_areas_lead_to_them(world):
    both = world.person(email="both@example.org", areas="GALLE|MATARA", **IN_GALLE)
    abroad = world.person(areas="GALLE|MATARA", **IN_JAFFNA)
    lost, _silent = world.crowd(2, **IN_MATARA)
    province = world.person(areas="SOUTH")
    world.issue(warning("SOUTH"))
    deliver(both, abroad, province)
    deliver(lost, delivered=False)
    count(world)
    vera = world.user("vera", "viewer")
    areas = download(world, vera, "reach/")
    assert {name: cells(row, *COUNTS) for name, row in areas.items()} == {
        "Galle": ["1000.0", "2.0", "2.0", "2.0", "2.0"],
        "Matara": ["3000.0", "2.0", "1.0", "0.0", "0.0"],
    }
    whole = download(world, vera, "reach/", table="alerts")["Tsunami warning"]
    assert cells(whole, *COUNTS, "Reached is an estimate") == ["4000", "5", "4", "3", "3", "no"]


def test_operators_figures_are_estimates_and_never_added_to_the_hub_s_own_in_one_area(world):
    people = [world.person(**IN_GALLE), *world.crowd(2, **IN_MATARA)]
    world.issue(alert(info(area(codes=["SOUTH"])), identifier="TSU-1"))
    deliver(*people)
    tell_of(world, "GALLE", 600)
    count(world)
    page = Clerk(world, world.user("vera", "viewer"), "/console/reports/reach/")
    assert page.table("By area")[0][:5] == ["Galle", "1", "1,000", "≈600", "≈60%"]
    page.follow("Tsunami warning")
    assert (page.fact("people reached"), page.fact("of 4,000 in the census")) == ("≈602", "≈15%")


def test_a_shape_takes_its_share_of_the_census_and_says_that_it_is_an_estimate(world):
    world.issue(warning(polygon="6,80 6,80.25 7,80.25 7,80 6,80"))
    count(world)
    areas = download(world, world.user("vera", "viewer"), "reach/")
    assert {name: cells(row, "Census", "Census is an estimate") for name, row in areas.items()} == {
        "Galle": ["250.0", "yes"]
    }


def test_a_cancel_is_counted_where_its_warning_was_and_a_restricted_alert_against_no_census(world):
    resident = world.person(groups="Police", **IN_GALLE)
    world.issue(first := alert(info(area(codes=["GALLE"])), scope="Restricted", restriction="Police"))
    world.issue(cancel(first, scope="Restricted", restriction="Police"))
    deliver(resident)
    count(world)
    page = Clerk(world, world.user("vera", "viewer"), "/console/reports/reach/?area=Galle")
    shown = sorted((row[1], row[3], row[4]) for row in page.table("By alert"))
    assert shown == [("Cancellation", "—", "1"), ("Warning", "—", "1")]


def test_late_news_is_counted_and_the_figures_outlive_the_deliveries(world):
    resident, vera = world.person(**IN_GALLE), world.user("vera", "viewer")
    world.issue(alert(info(area(codes=["SOUTH"])), identifier="TSU-1"))
    count(world)
    deliver(resident)
    count(world, days=8)
    assert Summary.objects.get().due_at is None
    tell_of(world, "MATARA", 5000)
    Delivery.objects.all().delete()
    count(world)
    with CaptureQueriesContext(connection) as queries:
        areas, channels = download(world, vera, "reach/"), download(world, vera, by="channel")
    assert [cells(row, "Reached", "Of the census (0 to 1)") for row in areas.values()] == [
        ["1.0", "0.001"],
        ["5000.0", "1.0"],
    ]
    assert channels["sms"]["Delivered"] == "1"
    assert [query for query in queries if "delivery_" in query["sql"]] == []


def test_counting_waits_for_planning_and_one_bad_alert_stops_no_other(world, monkeypatch):
    world.accept(warning("GALLE", headline="Bad"))
    world.do("summaries")
    assert not Summary.objects.exists()
    world.issue(warning("GALLE", headline="Good"))
    case_of = describing.case_of
    monkeypatch.setattr(describing, "case_of", lambda one: 1 / (one.headline != "Bad") and case_of(one))
    count(world)
    assert [summary.headline for summary in Summary.objects.all()] == ["Good"]

    world.advance(days=2)
    world.issue(warning("GALLE", headline="Later"))
    count(world)
    monkeypatch.setattr(describing, "case_of", case_of)
    world.do("missed-summaries")
    assert Summary.objects.filter(headline="Bad").exists()
