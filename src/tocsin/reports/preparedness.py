"""How ready each area is to be warned."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Sum

from tocsin.alerts.authority import places_of
from tocsin.delivery import health
from tocsin.directory.models import ANY, Agency
from tocsin.reports import drill_results
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Enrolment, Reach
from tocsin.reports.selection import Selection
from tocsin.tailoring.routes import Routes

# About one in each household.
PEOPLE_PER_RECIPIENT = 4


@dataclass(frozen=True)
class Readiness:
    """Each of the three parts runs from 0 to 1. What has never been shown to work scores 0."""

    place: int
    name: str
    population: int | None
    enrolled: int
    served: int  # The enrolled who have an address on a channel that works.
    success: float | None  # Of those who were sent warnings, the share for whom a message did not fail.
    drill_count: int
    drills: float

    @property
    def enrolment(self) -> float:
        wanted = self.population / PEOPLE_PER_RECIPIENT if self.population else 1
        return min(self.enrolled / wanted, 1)

    @property
    def channels(self) -> float:
        return self.enrolled and self.served / self.enrolled * (1 if self.success is None else self.success)

    @property
    def score(self) -> float:
        return (self.enrolment + self.channels + self.drills) / 3


def weakest_first(selection: Selection, places: Sequence[int], atlas: Atlas) -> list[Readiness]:
    working, enrolled, served = _working_media(), Counter[int](), Counter[int]()
    for place, media, people in Enrolment.objects.values_list("area", "media", "people"):
        enrolled[place] += people
        served[place] += people if working.intersection(media) else 0
    tried = Reach.objects.filter(summary__in=selection.summaries()).values_list("area")
    sums = tried.annotate(Sum("sent"), Sum("failed"))
    success = {place: sent / (sent + failed) for place, sent, failed in sums if sent + failed}
    drills = drill_results.by_area(selection, atlas)
    found = (
        Readiness(
            place,
            atlas.names[place],
            atlas.population(place),
            enrolled[place],
            served[place],
            success.get(place),
            *drills.get(place, (0, 0)),
        )
        for place in _within_remit(selection.viewer, places, atlas)
    )
    return sorted(found, key=lambda area: (area.score, -(area.population or 0), area.name))


def _working_media() -> set[str]:
    """A channel that has not been tried gets the benefit of the doubt."""
    failing = {one.channel.pk for one in health.reports() if one.cause}
    return {channel.medium.value for pk, channel in Routes(None).channels.items() if pk not in failing}


def _within_remit(agency: Agency, places: Sequence[int], atlas: Atlas) -> list[int]:
    """An area that is larger than the agency's own gives way to the parts of it that are."""
    if ANY in agency.areas:
        return list(places)
    own, listed = places_of(agency, atlas.gazetteer), set(places)
    inside = [place for place in places if not own.isdisjoint(atlas.line(place))]
    tops = (place for place in own if own.isdisjoint(atlas.line(place)[1:]))
    return inside + [place for place in tops if not listed.isdisjoint(atlas.line(place)[1:])]
