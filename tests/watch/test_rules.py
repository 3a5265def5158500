from tests.support.alerts import alert, area, cancel, info, update, warning
from tests.support.publisher import ago, atom, embedding, quake, quakes
from tests.support.world import IN_GALLE
from tocsin.alerts.models import Incident


def verdicts(watch):
    return {item.report.key: item.verdict for item in watch.source.items.all()}


def test_a_quake_opens_an_incident_and_pages_the_desk_but_warns_nobody(watch, world):
    resident = world.person(**IN_GALLE)
    watch.add("usgs", min_magnitude=6.5)
    feed = quakes(quake(), quake("small", 6.4, lon=10), quake("unsized", None, lon=20))
    watch.poll(feed)
    watch.poll(feed + b"\n")
    incident = Incident.objects.get()
    assert (incident.dossier.magnitude, incident.dossier.lat, incident.dossier.hazard) == (
        7.8,
        3.3,
        "earthquake",
    )
    assert len(watch.pages) == 1 and "M 7.8" in watch.pages[0] and incident.console_path in watch.pages[0]
    assert resident.texts == []


def test_a_revision_updates_its_incident_even_under_another_id(watch):
    watch.add("usgs", min_magnitude=6.5)
    watch.poll(quakes(quake(magnitude=6.2)))
    assert watch.incidents == []
    watch.poll(quakes(quake(magnitude=6.9)))
    watch.poll(quakes(quake("at9", 8.4, lon=99, ids=",us1,at9,")))
    assert (watch.incidents, len(watch.pages)) == (["M 8.4 earthquake, off Sumatra"], 2)
    watch.poll(quakes(quake("at9", 5.0, status="deleted")))
    assert (watch.incidents, len(watch.pages)) == (["Withdrawn: M 5.0 earthquake, off Sumatra"], 2)


def test_history_pages_nobody_until_it_gets_worse(watch):
    watch.add("usgs")
    then = ago(hours=2)
    watch.poll(quakes(quake(at=then, alert="green")))
    watch.poll(quakes(quake(magnitude=7.9, at=then, alert="green")))
    assert (watch.incidents, watch.pages) == ([], [])
    watch.poll(quakes(quake(at=then, alert="red")))
    assert len(watch.pages) == 1


def test_what_came_while_the_hub_was_down_still_pages(watch, world):
    watch.add("usgs")
    watch.poll(quakes())
    world.advance(days=3)
    watch.poll(quakes(quake(at=ago(hours=5)), quake("stale", 9, at=ago(days=2))))
    assert watch.incidents == ["M 7.8 earthquake, off Sumatra"]


def test_any_one_of_several_rules_will_do_and_distance_crosses_the_date_line(watch):
    local = {"min_magnitude": 5, "areas": ["SOUTH"], "within_km": 120}
    watch.add("usgs", events="earthquake", rules=[local, {"near": [-17, 179.5], "within_km": 120}])
    watch.poll(
        quakes(
            quake("offshore", 5, lat=5, lon=80.5),
            quake("further", 5, lat=4.8, lon=80.5),
            quake("fiji", 4, lat=-17, lon=-179.5),
            quake("blast", 5, **IN_GALLE, type="quarry blast"),
        )
    )
    assert verdicts(watch) == {
        "offshore": "",
        "further": "It is too far away.",
        "fiji": "",
        "blast": "Its event is not watched for.",
    }


def test_an_alert_must_be_grave_and_near_in_the_same_block(watch):
    watch.add("cap", areas=["Galle"], min_level="orange")
    galle, jaffna = area(codes=["GALLE"]), area(codes=["JAFFNA"])
    alerts = [
        warning("SOUTH", headline="Province", event="A"),
        warning(circle="6.5,80.5 5", headline="Circle", event="B"),
        alert(info(area("Somewhere"), headline="Unplaced", event="C", severity="Unknown")),
        warning("MATARA", headline="Next door"),
        warning("ELSEWHERE", headline="Not imported"),
        alert(info(galle, severity="Minor"), info(jaffna, event="Flood")),
        alert(info(galle), status="Test"),
    ]
    watch.poll(atom(*map(embedding, alerts)))
    assert sorted(watch.incidents) == ["Circle", "Province", "Unplaced"]


def test_updates_and_cancels_join_the_incident_of_their_alert(watch):
    watch.add("cap", words=["tsunami"])
    first = warning("GALLE", severity="Moderate")
    second = update(first, info(area(codes=["JAFFNA"]), headline="Tsunami, much larger"))
    for published in ([first], [first, second], [cancel(second)]):
        watch.poll(atom(*map(embedding, published)))
    assert (len(watch.incidents), len(watch.pages)) == (1, 2)
    assert Incident.objects.get().sightings.count() == 3


def test_items_are_cleared_away_only_once_the_source_has_dropped_them(watch, world):
    watch.add("usgs", min_magnitude=9)
    staying = quake("staying")
    watch.poll(quakes(staying, quake("going")))
    world.advance(days=40)
    world.do("clear-items")
    assert len(verdicts(watch)) == 2
    watch.poll(quakes(staying))
    world.do("clear-items")
    assert list(verdicts(watch)) == ["staying"]
