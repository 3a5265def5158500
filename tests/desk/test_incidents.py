from dataclasses import replace
from datetime import timedelta

import pytest
from django.utils import timezone

from tests.desk.clerk import Clerk
from tests.desk.watching import happened, on_shift, quake, subjects
from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE
from tocsin import cap
from tocsin.alerts import drafts, follow_ups, incident_names, review
from tocsin.alerts.models import Alert, Incident
from tocsin.desk import drafting, rulings
from tocsin.desk.models import Ruling
from tocsin.desk.sections import when
from tocsin.directory import hub, setup
from tocsin.directory.models import Hub
from tocsin.errors import Problem


def typed(moment):
    return f"{moment.astimezone(Hub.get().zone):%Y-%m-%dT%H:%M}"


@pytest.fixture
def ann(world):
    return on_shift(world.user("ann", "author"))


def test_from_a_sign_to_a_warning_with_nothing_typed_twice(world, ann):
    eve, resident = on_shift(world.user("eve", "approver"), "executive"), world.person(**IN_GALLE)
    arrival = timezone.now().replace(microsecond=0) + timedelta(minutes=90)
    incident = quake(arrives_at=arrival)
    quake(origin="GEOFON", position=(3.4, 96))
    assert "Unanswered" in Clerk(world, ann, "/console/").text
    clerk = Clerk(world, ann, incident.console_path)
    assert len(clerk.page.find_class("item")) == 15
    assert clerk.fact("Event") == "Earthquake, magnitude 8.4"

    clerk.press("Accept as second source")
    assert clerk.fact("Verified with a second source").startswith("Yes: GEOFON")
    assert clerk.fact("Staff member") == "Ann (ann)"
    clerk.press("Ask for a decision")
    asked = timezone.now()
    world.advance(minutes=6)
    world.do("unanswered-pages")
    assert subjects(eve.inbox) == ["Your decision is needed"]
    order = {"kind": "issue", "message_type": "tsunami.warning", "level": "Extreme"}
    assert 'Did you mean "Galle"' in clerk.press("Record the decision", places="Gale", **order).replace(
        "GALLE", "Galle"
    )
    clerk.press("Record the decision", places="Galle\nMATARA")
    assert (clerk.fact("Executive contacted"), clerk.fact("Decision taken")) == (
        when(asked),
        when(timezone.now()),
    )

    for _click in range(2):
        clerk.open(incident.console_path)
        clerk.press("Draft the alert")
    alert = Alert.objects.get()
    message, info = alert.message, alert.message.infos[0]
    assert (message.incidents, message.source) == ((incident.code,), "USGS")
    assert (info.event, info.severity, info.onset) == ("Tsunami Warning", "Extreme", arrival)
    assert [area.description for area in info.areas] == ["Galle", "Matara"]
    assert dict(info.parameters) == {"arrivalTime": info.onset.isoformat(), "magnitude": "8.4"}
    assert "M 8.4, off northern Sumatra (USGS, " in info.description
    review.submit(alert, ann, version=1, confirmed=True)
    world.work()
    assert "Tsunami warning" in resident.texts[0]
    assert happened(incident) == [
        *("First sign", "Desk paged", "Also reported", "Desk paged", "Taken up", "Verified"),
        *("Executive contacted", "Decision", "Alert drafted", "Alert released"),
    ]


@pytest.mark.parametrize("profile", ["lk", "in", "us"])
def test_a_draft_follows_the_profile_and_opens_no_second_incident(world, ann, profile):
    hub.initialise(profile, actor="test")
    incident, level = quake(position=(6.5, 80.5), is_practice=True), drafting.levels(Hub.get().profile)[0]
    rulings.record(ann, incident, kind="issue", executive="Eve", level=level)
    Clerk(world, ann, incident.console_path).press("Draft the alert")
    message = Alert.objects.get().message
    assert (message.status, message.incidents, Incident.objects.count()) == ("Exercise", (incident.code,), 1)
    assert {(i.severity, len(i.areas), dict(i.parameters)["magnitude"]) for i in message.infos} == {
        ("Extreme", 1, "8.4")
    }


def test_a_draft_takes_a_source_s_shape_but_never_makes_an_area_of_an_epicentre(world, ann):
    assert drafting.draft(ann, quake(), "tsunami.warning").message.infos[0].areas == ()
    sent = cap.read(warning(circle="6.5,80.5 20", event="Rockfall")).alert
    info = drafting.draft(ann, quake(key="b", event="", message=sent), "").message.infos[0]
    assert (info.event, info.areas) == ("Rockfall", sent.infos[0].areas)


def test_a_draft_names_a_source_s_area_as_the_source_does_in_each_language(world, ann):
    setup.apply(b'[hub]\nlanguages = ["es", "fr"]', actor="test")
    names = {"en": "The shore", "es": "La costa"}
    sent = alert(*(info(area(name, codes=["GALLE"]), language=tag) for tag, name in names.items()))
    draft = drafting.draft(ann, quake(message=cap.read(sent).alert), "tsunami.warning")
    named = {block.language: block.areas[0].description for block in draft.message.infos}
    assert named == names | {"fr": "The shore"}


def test_a_correction_by_hand_outlasts_revisions_and_undoes_none(world, ann):
    incident = quake(at=timezone.now().replace(second=30) - timedelta(minutes=5), text="One\nTwo")
    clerk = Clerk(world, ann, f"{incident.console_path}record/")
    quake(magnitude=8.6)
    clerk.press("Save", location="Off Aceh", government_warned="yes", government_text="Leave the coast.")
    quake(magnitude=8.9, location="Indian Ocean")
    clerk.open(incident.console_path)
    assert (clerk.fact("Event"), clerk.fact("Location")) == (
        "Earthquake, magnitude 8.9\nOne\nTwo",
        "Off Aceh\n3.3, 95.9",
    )
    assert Incident.objects.get().dossier.corrected == ["government_text", "government_warned", "location"]
    assert "different source" in clerk.press("Mark as verified", source="usgs")
    clerk.open(incident.console_path)
    clerk.press("Relay the government's warning")
    relayed = Alert.objects.get(incidents=incident)
    assert (relayed.verbatim, relayed.message.infos[0].description) == (True, "Leave the coast.")


def test_a_decision_s_times_must_be_possible(world, ann):
    clerk, now = Clerk(world, ann, quake().console_path), timezone.now()
    early, late, future = (typed(now + timedelta(minutes=m)) for m in (-20, -10, 60))
    said = {"kind": "vigilant", "executive": "Eve"}
    assert "cannot come before" in clerk.press("Record the decision", asked_at=late, decided_at=early, **said)
    assert "has not come yet" in clerk.press("Record the decision", decided_at=future)
    assert "valid date" in clerk.press("Record the decision", decided_at="0001-01-01T00:00")
    clerk.press("Record the decision", asked_at=early, decided_at=late)
    assert Ruling.objects.get().decided_at - Ruling.objects.get().asked_at == timedelta(minutes=10)


def test_closing_retires_the_identifier_but_stops_no_correction_or_relay(world, ann):
    resident, incident = world.person(**IN_GALLE), quake(position=(6.5, 80.5))
    alert = drafting.draft(ann, incident, "tsunami.warning")
    clerk = Clerk(world, ann, incident.console_path)
    assert "has not gone out" in clerk.press("Record the decision", kind="close", executive="Eve")
    assert not Ruling.objects.exists()
    review.submit(alert, ann, version=1, confirmed=True)
    assert f"{incident.code} is retired" in clerk.press("Record the decision")

    assert "Draft the alert" not in clerk.text
    assert "Open incidents" not in clerk.open("/console/")
    assert list(incident_names.recent(ann.agency)) == []
    for new_alert in (
        lambda: drafting.draft(ann, incident, ""),
        lambda: drafts.create(ann, replace(drafts.blank(ann.agency), incidents=(incident.code,))),
    ):
        with pytest.raises(Problem, match="is closed"):
            new_alert()
    (cancel,) = follow_ups.begin(ann, [alert], follow_ups.Kind.CANCEL)
    assert cancel.message.incidents == (incident.code,)
    world.issue(warning("GALLE").replace(b"<info>", f"<incidents>{incident.code}</incidents><info>".encode()))
    assert len(resident.texts) == 2

    assert quake(position=(6.5, 80.5), magnitude=8.5) == incident
    assert quake(position=(6.5, 80.5), magnitude=9.1).code != incident.code


def test_an_incident_opened_by_hand_is_joined_by_a_feed(world, ann):
    clerk = Clerk(world, ann, "/console/incidents/open/")
    clerk.press(
        "Open the incident", title="Shaking felt", event="earthquake", places="Galle", source="Police"
    )
    incident = quake(position=(6.5, 80.5))
    assert (incident, incident.title) == (Incident.objects.get(), "Shaking felt")
    assert "USGS reports it too" in clerk.open(incident.console_path)
    assert clerk.fact("Event") == "Earthquake, magnitude 8.4"


def test_another_agency_sees_a_public_alert_of_the_incident_and_none_of_its_record(world, ann):
    world.agency("rivers", parent="met")
    world.person(**IN_GALLE)
    incident, rio = quake(position=(6.5, 80.5)), world.user("rio", "author", "coordinator", agency="rivers")
    assert (
        "Sumatra" not in Clerk(world, rio, "/console/").text + Clerk(world, rio, "/console/incidents/").text
    )
    review.submit(drafting.draft(ann, incident, "tsunami.warning"), ann, version=1, confirmed=True)
    drafting.draft(ann, incident, "flood.warning")
    seen = Clerk(world, rio, incident.console_path).text
    assert ("Tsunami warning" in seen, "USGS" in seen, "Flood" in seen) == (True, False, False)
    pages = ("timeline", "record", "report", "decide")
    assert {world.client.get(f"{incident.console_path}{page}/").status_code for page in pages} == {404}


def test_a_decision_entered_from_afar_reaches_the_monitor_and_the_open_page(world, ann):
    incident = quake(page=False)
    refresh = Clerk(world, ann, incident.console_path).page.xpath("//@hx-get")[0]
    assert "HX-Refresh" not in world.client.get(refresh)
    eve = Clerk(world, world.user("eve", "approver"), incident.console_path)
    eve.press("Record the decision", kind="enquire", executive="Eve")
    assert subjects(ann.inbox) == ["Decided, find out more"]
    assert "HX-Refresh" in world.client.get(refresh)
    assert "HX-Refresh" not in world.client.get(eve.page.xpath("//@hx-get")[0])
