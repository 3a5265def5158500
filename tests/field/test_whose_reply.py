"""One number takes STOP, answers to a warning, reports and check-ins. None is mistaken for another."""

from datetime import timedelta

import pytest
from django.utils import timezone

from tests.support.alerts import alert, area, info, warning
from tocsin.alerts.models import Incident
from tocsin.directory import stops
from tocsin.field import check_ins
from tocsin.field.models import Report

# What they write: their standing, whether they need help, the hazard reported, whether they are stopped.
UNDER_A_CYCLONE_WARNING = {
    "STOP": ("silent", False, None, True),
    "the rain will not stop": ("silent", False, None, False),
    "HERE": ("silent", False, None, False),
    "OK": ("acknowledged", False, None, False),
    "1 tsunami": ("misunderstood", False, None, False),
    "help": ("acknowledged", True, None, False),
    "Help, cyclone": ("acknowledged", True, None, False),
    "Help, landslide": ("silent", True, "landslide", False),
    "Flood at the bridge": ("silent", False, "flood", False),
}


def test_under_a_warning(coast):
    people = {words: coast.village(f"V{n}") for n, words in enumerate(UNDER_A_CYCLONE_WARNING)}
    coast.issue(warning("GALLE", event="Cyclone"))
    found = {}
    for n, (words, person) in enumerate(people.items()):
        coast.text(person, words)
        answer, reports = coast.answer(f"V{n}"), Report.objects.filter(recipient__code=person.code)
        hazard = reports.exclude(incident=None).values_list("hazard", flat=True).first()
        found[words] = (answer.standing, answer.needs_help, hazard, bool(stops.of(person.phone)))
    assert found == UNDER_A_CYCLONE_WARNING


@pytest.mark.parametrize("ending", ["expired", "closed"])
def test_once_an_exercise_is_over_a_cry_for_help_is_taken_for_real(world, coast, ending):
    late, flooded, trapped = map(coast.village, ("Late", "Flooded", "Trapped"))
    block = info(area(codes=["GALLE"]), event="Flood", expires=timedelta(minutes=1))
    coast.issue(alert(block, status="Exercise", incidents="drill"))
    coast.text(late, "The flood plan is lost")
    assert world.officer.texts[-1].startswith("EXERCISE. A village wrote back")
    if ending == "expired":
        coast.wait(1.5)
    else:
        Incident.objects.update(closed_at=timezone.now())
    for person, words in ((late, "1"), (flooded, "Flood at the bridge"), (trapped, "HELP")):
        coast.text(person, words)
    opened = Report.objects.filter(incident__dossier__is_practice=False).order_by("pk")
    assert list(opened.values_list("hazard", "is_urgent")) == [("flood", False), ("", True)]
    assert (coast.answer("Late").standing, coast.answer("Trapped").needs_help) == ("acknowledged", False)


def test_a_village_that_said_stop_is_not_ready(world, coast):
    before, during, back = map(coast.village, ("Before", "During", "Back"))
    for person in (before, back):
        coast.text(person, "STOP")
    check_in = check_ins.begin(None)
    world.do("check-ins")
    coast.text(during, "STOP")
    coast.text(back, "START")
    check_ins.end(check_in)
    verdicts = dict(check_in.results.values_list("name", "verdict"))
    assert verdicts == {"Before": "unreachable", "During": "unreachable", "Back": "ready"}
    assert ("contact check" in "".join(before.texts), Report.objects.count()) == (False, 0)
