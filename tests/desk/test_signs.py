from datetime import timedelta

import pytest
from django.utils import timezone

from tests.desk.watching import happened, on_shift, quake, subjects
from tests.support.alerts import warning
from tocsin import cap
from tocsin.alerts import alarms
from tocsin.alerts.models import Incident
from tocsin.desk import signs
from tocsin.desk.models import Dossier
from tocsin.directory import agencies
from tocsin.directory.models import Area


def test_a_sign_opens_an_incident_and_pages_the_duty_monitor_alone(world):
    mo, off = on_shift(world.user("mo", "monitor")), world.user("off", "monitor")
    incident = quake()
    assert quake() == incident
    world.work()
    assert mo.inbox.texts == [
        f"New incident: M 8.4, off northern Sumatra. http://hub.test/console/incidents/{incident.pk}/ USGS"
    ]
    assert (off.inbox.texts, world.officer.texts) == ([], [])
    assert happened(incident) == ["First sign", "Desk paged"]


def test_pages_and_alarms_fall_back_to_those_on_call_and_then_to_officers(world):
    mo = on_shift(world.user("mo", "viewer"), hours=1)
    cy = on_shift(world.user("cy", "viewer"), "coordinator", hours=2)
    world.agency("district", parent="met")
    for hour in range(3):
        quake("district", key=str(hour), position=(hour * 10, 0))
        alarms.sound(str(hour), "A link is down")
        world.advance(hours=1)
    assert subjects(mo.inbox) == subjects(world.officer) == ["New incident", "ALARM, A link is down"]
    assert sorted(subjects(cy.inbox)) == ["ALARM, A link is down"] * 2 + ["New incident"]


def test_a_revision_updates_the_record_and_pages_only_when_it_is_worse(world):
    incident = quake()
    for magnitude in (8.5, 8.6, 8.7, 8.6):
        assert quake(magnitude=magnitude, title=f"M {magnitude}") == incident
    world.work()
    assert subjects(world.officer) == ["New incident", "Incident is worse"]
    assert (Dossier.objects.get().magnitude, Incident.objects.get().title) == (8.6, "M 8.6")


def test_a_sign_that_did_not_page_pages_once_it_is_asked_to(world):
    quake(page=False)
    world.work()
    assert world.officer.texts == []
    quake(), quake()
    world.work()
    assert subjects(world.officer) == ["New incident"]


def test_many_reports_of_one_event_are_one_incident_and_two_pages(world):
    first = quake()
    assert {quake(origin=f"Village {n}", position=(3.5, 96.2), magnitude=None) for n in range(5)} == {first}
    world.work()
    assert subjects(world.officer) == ["New incident", "Second source for an incident"]
    assert Dossier.objects.get().source == "USGS\nhttps://quakes.example.org/us7000"


def test_what_differs_in_hazard_place_time_agency_or_reality_is_another_incident(world):
    world.agency("rivers")
    differences = [
        {},
        {"event": "Flood"},
        {"position": (5, 95.9)},
        {"position": None},
        {"at": timezone.now() - timedelta(hours=4)},
        {"agency": "rivers"},
        {"is_practice": True},
    ]
    assert len({quake(key=str(n), **one) for n, one in enumerate(differences)}) == len(differences)
    world.work()
    assert subjects(world.officer).count("EXERCISE. New incident") == 1


def test_a_position_joins_a_place_that_holds_it(world):
    south, jaffna = (Area.objects.get(name=name).pk for name in ("Southern Province", "Jaffna"))
    first = quake(position=None, places=[south])
    assert quake(key="b", position=(6.5, 80.5)) == first != quake(key="c", position=None, places=[jaffna])


def test_what_is_left_out_comes_from_the_cap(world):
    message = cap.read(warning("GALLE", event="Tsunami Warning", onset=timedelta(minutes=40))).alert
    signs.report(signs.Sign(origin="Gauge", key="1", agency=agencies.find("met"), title="", message=message))
    dossier = Dossier.objects.get()
    assert (dossier.hazard, dossier.severity, dossier.location) == ("tsunami", "Extreme", "The coast")
    assert dossier.places == [Area.objects.get(name="Galle").pk]
    assert dossier.arrives_at == message.infos[0].onset


@pytest.mark.parametrize("position", [(100, 0), (float("nan"), 0)])
def test_a_damaged_sign_still_opens_an_incident(world, position):
    incident = quake(
        title="\x00" + "x" * 999, link="javascript:alert(1)", position=position, magnitude=float("inf")
    )
    dossier = Dossier.objects.get()
    assert (len(incident.title), dossier.source, dossier.lat, dossier.magnitude) == (200, "USGS", None, None)


def test_an_unanswered_page_goes_on_to_everyone_once(world):
    on_shift(world.user("mo", "monitor"))
    eve = on_shift(world.user("eve", "approver"), "executive")
    quake()
    for minutes, told in ((4, 0), (2, 1), (10, 1)):
        world.advance(minutes=minutes)
        world.do("unanswered-pages")
        assert subjects(eve.inbox) == subjects(world.officer) == ["Nobody has answered this incident"] * told


def test_the_api_lists_an_agency_s_incidents_and_those_below_it(world):
    world.agency("police", parent="met")
    world.agency("rivers", parent="met")
    incident = quake("police")

    def listed(agency):
        items = world.client.get("/api/v1/incidents", headers=world.headers(agency)).json()["items"]
        return [(item["id"], item["title"], item["state"]) for item in items]

    assert listed("met") == listed("police") == [(incident.code, "M 8.4, off northern Sumatra", "open")]
    assert (listed("rivers"), world.client.get("/api/v1/incidents").status_code) == ([], 401)
