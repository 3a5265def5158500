import re

import pytest

from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE, IN_JAFFNA
from tocsin import cap
from tocsin.alerts.models import Incident
from tocsin.desk import dossiers, drafting, timeline
from tocsin.directory.models import Recipient
from tocsin.field import links, reporting, visits
from tocsin.field.models import Report


def own_page(world, person):
    links.send(Recipient.objects.get(code=person.code), actor="test")
    world.work()
    return person.link


def send(world, page, **form):
    reply = world.client.post(page, form, follow=True)
    world.work()
    return reply


def outcomes():
    return list(Report.objects.order_by("pk").values_list("outcome", flat=True))


def test_a_report_by_page_opens_an_incident_and_a_neighbour_s_sms_joins_it(world, coast):
    shore, hill = coast.village("Shore", person={"name": "Nimal"}), coast.village("Hill")
    page = own_page(world, shore)
    assert (world.client.get(page).status_code, outcomes()) == (200, [])

    reply = send(world, page, hazard="flood", text="The river is over the <b>bridge</b>.")
    report, incident = Report.objects.get(), Incident.objects.get()
    assert f"Your report {report.pk} has reached the centre" in reply.text
    assert (report.lat, report.lon, report.area.name, report.hazard) == (6.5, 80.5, "Galle", "flood")
    assert (incident.title, incident.dossier.text) == ("Flood reported, Shore", report.text)
    assert re.fullmatch(
        rf"New incident: Flood reported, Shore\. \S+ Nimal \{shore.phone}", world.officer.texts[0]
    )

    coast.text(hill, "Flooding here too")
    assert [one.incident for one in Report.objects.all()] == [incident, incident]
    assert "has reached the centre" in hill.texts[0]
    world.client.force_login(world.user("mo", "monitor"))
    assert "over the &lt;b&gt;bridge" in world.client.get("/console/field-reports/").text


@pytest.mark.parametrize("home", [IN_GALLE, {}])
def test_an_alert_drafted_from_a_report_never_names_the_responder(world, coast, home):
    person = coast.responder(name="Nimal", **home)
    coast.text(person, "Flood at the bridge")
    incident = Incident.objects.get()
    assert incident.dossier.source == f"Report from the field\nNimal {person.phone}"
    assert dossiers.second_sources(incident) == []
    said = cap.to_json(drafting.draft(world.user("ann", "author"), incident, "flood.warning").message)
    assert [words in said for words in ("Report from the field", "Nimal", person.phone)] == [
        True,
        False,
        False,
    ]


def test_the_page_is_small_scriptless_and_in_the_responder_s_language(world, coast):
    person = coast.village("Shore", person={"language": "ta"})
    html = world.client.get(own_page(world, person)).content
    assert ('lang="ta"' in html.decode(), "சுனாமி" in html.decode(), b"<script" in html) == (True, True, False)
    assert len(html) < 5000
    coast.text(person, "வெள்ளம் வருகிறது")
    assert (Report.objects.get().hazard, "மையத்துக்குக் கிடைத்தது" in person.texts[-1]) == ("flood", True)


def test_a_refused_form_keeps_what_was_typed_and_a_double_click_reports_once(world, coast):
    page = own_page(world, coast.village("Shore"))
    long = "water " * 400
    reply = send(world, page, hazard="flood", text=long, danger="on")
    assert (reply.status_code, long.strip() in reply.text, "2000 characters" in reply.text) == (
        422,
        True,
        True,
    )
    assert "Nothing was sent" in send(world, page, text=" \0 ").text
    assert outcomes() == []
    for _ in range(2):
        send(world, page, hazard="no such hazard", text="Strange smell")
    assert (outcomes(), Incident.objects.get().title) == (["sign"], '"Strange smell", Shore')


def test_a_withdrawn_link_is_dead_and_only_an_administrator_makes_another(world, coast):
    person = coast.village("Shore")
    old, pk = own_page(world, person), Recipient.objects.get().pk
    world.client.force_login(world.user("al", "administrator"))
    world.client.post(f"/console/field-reports/links/{pk}/", {"withdraw": ""})
    reply = send(world, old, text="Fire at the mill")
    assert (reply.status_code, "Fire at the mill" in reply.text, outcomes()) == (404, True, [])
    coast.text(person, "report")
    assert person.texts[-1].endswith("text REPORT and what you see.")

    world.client.post(f"/console/field-reports/links/{pk}/")
    world.work()
    new = person.link
    assert [world.client.get(one).status_code for one in (new, old, new[:-1], "/f/%00")] == [
        200,
        404,
        404,
        404,
    ]
    world.enrol([{"id": person.code, "category": "public", "sms": person.phone}])
    assert world.client.get(new).status_code == 404


@pytest.mark.parametrize(
    ("words", "title"),
    [
        ("The sea has gone out very far", '"The sea has gone out very far", Shore'),
        ("REPORT: landslide after the flood", "Landslide reported, Shore"),
        ("Help!", 'PEOPLE IN DANGER. "Help!", Shore'),
        ("OK", None),
        ("Here.", None),
    ],
)
def test_an_sms_needs_no_keyword_and_a_bare_answer_wakes_nobody(world, coast, words, title):
    coast.text(coast.village("Shore"), words)
    assert [one.title for one in Incident.objects.all()] == ([title] if title else [])
    assert len(world.officer.texts) == bool(title)


def test_the_public_cannot_open_incidents(world, coast):
    person = world.person(**IN_GALLE)
    coast.text(person, "REPORT tsunami")
    assert (outcomes(), person.texts) == ([], [])


def test_under_a_warning_only_news_is_a_report_and_the_rest_is_kept(world, coast):
    person = coast.village("Shore")
    coast.issue(alert(info(area(codes=["GALLE"]), event="Cyclone")))
    for words in ("1", "Got the cyclone warning, thanks", "Landslide on the road", "report roof gone"):
        coast.text(person, words)
    assert outcomes() == ["reply", "sign", "sequel"]
    assert Incident.objects.get().title == "Landslide reported, Shore"
    assert coast.answer("Shore").standing == "acknowledged"


def test_over_the_limit_words_are_kept_and_news_still_gets_through(world, coast):
    person = coast.village("Shore")
    for n in range(14):
        coast.text(person, f"Flood, level {n}")
    assert outcomes() == ["sign", *["sequel"] * 4, *["over_limit"] * 9]
    assert [one.text for one in Report.objects.order_by("pk")] == [f"Flood, level {n}" for n in range(14)]
    assert (len(world.officer.texts), "many reports" in world.officer.texts[-1]) == (6, True)
    assert (len(person.texts), "may not be read at once" in person.texts[-1]) == (10, True)
    incident = Incident.objects.get()
    assert "Flood, level 13" in [row.detail for row in timeline.of(incident, incident.agency)]

    coast.text(person, "Tsunami")
    coast.text(person, "Flood, help")
    world.advance(minutes=61)
    coast.text(person, "Flood is falling")
    assert outcomes()[-3:] == ["sign", "sequel", "sequel"]


def test_a_link_in_the_wrong_hands_cannot_fill_the_database(world, coast, monkeypatch):
    monkeypatch.setattr(visits, "MOST_KEPT_IN_AN_HOUR", reporting.MOST_IN_AN_HOUR + 1)
    page = own_page(world, coast.village("Shore"))
    last = [world.client.post(page, {"text": f"Words {n}"}) for n in range(7)][-1]
    assert (len(outcomes()), "Words 6" in last.text, "Ring the centre" in last.text) == (6, True, True)


def test_everyone_in_danger_is_paged_for_though_not_every_witness(world, coast):
    for n, words in enumerate(("flood, help", "flood", "flood", "flood, help")):
        coast.text(coast.village(f"V{n}"), words)
    subjects = [text.partition(":")[0] for text in world.officer.texts]
    assert subjects == ["New incident", "Second source for an incident", "More from the field"]


def test_a_report_goes_to_the_agency_of_its_place_and_no_other_reads_it(world, coast):
    world.agency("north", parent="met", areas=["JAFFNA"], officers=["+94700000009"])
    coast.text(coast.village("Point", home=IN_JAFFNA), "Flood in the north")
    coast.text(coast.responder(areas="GALLE"), "Flood in the south")
    found = Report.objects.order_by("pk").values_list("incident__agency__code", "place")
    assert list(found) == [("north", "Point"), ("met", "Galle")]
    world.client.force_login(world.user("nor", "monitor", agency="north"))
    listed = world.client.get("/console/field-reports/").text
    assert ("in the north" in listed, "in the south" in listed) == (True, False)
