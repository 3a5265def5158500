from bench.reports import outlook_errors
from tests.desk.clerk import Clerk
from tests.reports.reading import download, past_warning
from tocsin.alerts import incident_names
from tocsin.desk import dossiers
from tocsin.directory import agencies
from tocsin.directory.models import Area
from tocsin.reports import analogues, outcomes
from tocsin.reports.analogues import Past, Start


def flood(user, days, lat, depth, *struck, **facts):
    areas = list(Area.objects.filter(name__in=struck).values_list("pk", flat=True))
    outcomes.record(
        user, past_warning(days, lat, 80.5, **facts), verdict="occurred", areas=areas, magnitude=depth
    )


def test_an_incident_s_page_gives_the_outlook_once_there_is_history_enough(world):
    ann = world.user("ann", "author")
    incident = dossiers.open_by_hand(ann, "River rising", event="Flood", lat=6.4, lon=80.4)
    one_event = incident_names.begin(agencies.find("met"), "Two warnings", actor="test")
    for n in range(4):
        flood(ann, 90 - 2 * n, 6.5, 2 + n / 10, "Galle", "Matara")
        flood(ann, 89 - 2 * n, 9.5, 0.5, "Jaffna")
    for days in (60, 59):
        flood(ann, days, 9.5, 0.5, "Jaffna", incident=one_event)
    outcomes.record(ann, past_warning(50, 6.5, 80.5), verdict="absent")
    page = Clerk(world, ann, incident.console_path)
    assert (
        "too short for an outlook. It needs 10 past cases of Flood with a recorded outcome, and has 9"
        in page.text
    )

    flood(ann, 40, 6.5, 2.4, "Galle", "Matara")
    page.open(incident.console_path)
    assert page.fact("Likely areas") == "Galle, Matara"
    assert page.fact("(m)") == "2.3 (the cases ran from 2.2 to 2.4)"
    assert page.fact("It rests on") == "The 3 most similar of 10 past cases"
    assert page.table("Back-tested error")[0] == ["Areas wrong or missed", "0%", "20%", "5"]
    page.follow("Map and cases")
    assert [row[1] for row in page.table("The similar cases")] == ["Galle, Matara"] * 3
    assert download(world, ann, "outlook/", area="Jaffna")["Old flood"]["Areas affected"] == "Jaffna"

    page.open("/console/reports/outlook/")
    assert "since no position or magnitude is known" in page.fact("It rests on")
    assert page.table("Back-tested error")[0][1] != "0%"

    world.agency("rivers", parent="met")
    assert download(world, world.user("rita", "viewer", agency="rivers"), "outlook/") == {}


def test_an_earthquake_s_outlook_is_of_the_tsunamis_that_earthquakes_have_led_to(world):
    ann = world.user("ann", "author")
    for n in range(10):
        quake = dossiers.open_by_hand(ann, "Old quake", event="Earthquake")
        flood(ann, 90 - n, 3, 2, "Galle", hazard="tsunami", incident=quake)
    incident = dossiers.open_by_hand(ann, "M 8.4", event="Earthquake", lat=3, lon=80)
    page = Clerk(world, ann, incident.console_path)
    assert ("Outlook: Tsunami" in page.text, page.fact("Likely areas")) == (True, "Galle")


def test_the_back_test_never_sees_the_case_that_it_guesses():
    rising = [Past(Start(n, 80), frozenset([n + 1]), 100 * n) for n in range(10)]
    areas, size = analogues.back_test(rising)
    assert (areas.outlook, size.outlook, size.tests) == (1, 200, 5)


def test_it_beats_the_naive_guess_only_where_there_is_a_pattern():
    assert [errors.is_better for errors in outlook_errors(1, 200, has_pattern=True)] == [True, True]
    assert not outlook_errors(1, 200, has_pattern=False)[1].is_better
