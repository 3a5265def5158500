from shapely import box

from bench.reports import false_alarms, finds_planted
from tests.desk.clerk import Clerk
from tests.reports.reading import cells, download, past_warning
from tests.support.alerts import alert, area, info
from tests.villages.coast import Coast
from tocsin.alerts.models import Incident
from tocsin.field.models import Report


def usual_days(lat=9.5, lon=80.5):
    for days in range(5, 90, 4):
        past_warning(days, lat, lon)


def warn(world, times, *, agency="met", events=("Flood",), circle="6.5,80.5 2", **changes):
    for n in range(times):
        world.issue(alert(info(area(circle=circle), event=events[n % len(events)]), **changes), agency)
    world.do("summaries", "clusters")


def test_a_cluster_is_raised_to_the_desk_once_and_revised_as_it_grows(world):
    usual_days()
    warn(world, 3)
    assert not Incident.objects.exists()
    warn(world, 1)
    warn(world, 1)
    world.do("clusters")
    [page] = world.officer.texts
    assert "Unusual cluster at Galle: Flood" in page
    vera = world.user("vera", "viewer")
    assert cells(download(world, vera, "clusters/")["Galle"], "Hazard", "Events") == ["Flood", "5"]
    assert download(world, vera, "clusters/", area="Jaffna") == {}
    incident = Clerk(world, vera, "/console/reports/clusters/").follow("Galle")
    assert "5 local warnings and reports within 10 km in 6 hours" in incident


def test_field_reports_count_once_for_each_responder_with_or_without_a_position(world):
    usual_days()
    world.place("FORT", "Fort", box(80.49, 6.49, 80.51, 6.51), parent="GALLE")
    coast, vera = Coast(world), world.user("vera", "viewer")
    first, *others = (coast.village(name) for name in ("Shore", "Hill", "Ford"))
    vague, near = (world.person(category="warden", areas=place) for place in ("SOUTH", "FORT"))
    for person in (first, first, *others, vague):
        coast.text(person, "Flood at the bridge")
    world.do("clusters")
    assert (Report.objects.count(), download(world, vera, "clusters/")) == (5, {})
    coast.text(near, "Flood at the gate")
    world.do("clusters")
    assert cells(download(world, vera, "clusters/")["Fort"], "Hazard", "Events") == ["Flood", "4"]


def test_the_same_events_are_no_cluster_where_they_are_usual_or_as_practice_or_wide_warnings(world):
    for days in range(1, 360):
        past_warning(days / 4, 6.5, 80.5)
    warn(world, 4)
    warn(world, 4, circle="9.5,80.5 2", status="Exercise")
    warn(world, 4, circle="6.5,81.5 200")
    assert not Incident.objects.exists()


def test_several_agencies_secrets_make_a_cluster_that_only_the_one_above_them_sees(world):
    usual_days()
    world.person(groups="Staff", areas="*")
    for code, event in (("police", "Explosion"), ("health", "Poisoning")):
        world.agency(code, parent="met")
        warn(world, 2, agency=code, events=[event], scope="Restricted", restriction="Staff")
    assert download(world, world.user("chief", "viewer"), "clusters/")["Galle"]["Hazard"] == "Several kinds"
    assert download(world, world.user("pat", "viewer", agency="police"), "clusters/") == {}


def test_a_young_hub_says_that_it_has_no_baseline(world):
    past_warning(8, 9.5, 80.5)
    warn(world, 6)
    assert not Incident.objects.exists()
    assert (
        "at least 20 more days"
        in Clerk(world, world.user("vera", "viewer"), "/console/reports/clusters/").text
    )


def test_planted_clusters_are_found_in_noise_that_by_itself_raises_few_alarms():
    assert sum(finds_planted(seed, 5, 10) for seed in range(40)) >= 36
    assert false_alarms(1, 5, 1, weather=True) <= 2
