"""The outlook for an incident, from the recorded outcomes of the same hazard."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from tocsin.desk.models import Dossier
from tocsin.directory.models import Agency, Hub
from tocsin.reports import analogues, hazards, selection
from tocsin.reports.analogues import Errors, Guess, Past, Start
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Outcome, Summary

_MOST_CASES = 400


@dataclass(frozen=True)
class Outlook:
    hazard: str
    measure: str  # What its size is in.
    cases: int
    is_synthetic: bool
    is_blind: bool  # Nothing is known of it by which to tell which cases are similar.
    guess: Guess | None = None  # None with too little history.
    areas_error: Errors | None = None
    size_error: Errors | None = None


def occurred(viewer: Agency) -> QuerySet[Summary]:
    return selection.visible(viewer).filter(is_real=True, outcome__verdict=Outcome.Verdict.OCCURRED)


def hazards_known(viewer: Agency) -> list[str]:
    """The one with the most cases first."""
    return _commonest_first(occurred(viewer))


def for_incident(viewer: Agency, dossier: Dossier, atlas: Atlas) -> Outlook:
    """Only from what came before it, so that an old incident's page is not told its own future."""
    start = start_of(dossier.lat, dossier.lon, dossier.magnitude, dossier.places, atlas)
    incident = dossier.incident
    return of(viewer, _feared(viewer, dossier), start, atlas, before=incident.opened_at, without=incident.pk)


def _feared(viewer: Agency, dossier: Dossier) -> str:
    """An earthquake may be watched for its tsunami: what was warned of, else what its like have led to."""
    own = selection.visible(viewer).filter(is_real=True, incident=dossier.incident)
    alike = occurred(viewer).filter(Q(hazard=dossier.hazard) | Q(incident__dossier__hazard=dossier.hazard))
    found = _commonest_first(own) or _commonest_first(alike if dossier.hazard else alike.none())
    return next(iter(found), dossier.hazard)


def _commonest_first(summaries: QuerySet[Summary]) -> list[str]:
    counted = summaries.values("hazard").annotate(cases=Count("pk"))
    return list(counted.order_by("-cases", "hazard").values_list("hazard", flat=True))


def start_of(
    lat: float | None, lon: float | None, magnitude: float | None, places: list[int], atlas: Atlas
) -> Start:
    if lat is None and not (ground := atlas.ground(places)).is_empty:
        lon, lat = ground.representative_point().coords[0]
    return Start(lat, lon, magnitude)


def of(
    viewer: Agency,
    hazard: str,
    start: Start,
    atlas: Atlas,
    *,
    before: datetime | None = None,
    without: int | None = None,
) -> Outlook:
    profile, rows = Hub.get().profile, occurred(viewer).filter(hazard=hazard)
    if before:
        rows = rows.filter(released_at__lte=before).exclude(incident=without)
    summaries = list(rows.select_related("outcome").order_by("-released_at", "-pk")[:_MOST_CASES])[::-1]
    measure = hazards.measure(profile, hazard)
    is_lower_worse = bool(measure and measure.worse == "lower")
    history = _history(summaries, "magnitude" if measure else "affected", is_lower_worse, atlas)
    outlook = Outlook(
        hazards.name(profile, hazard),
        hazards.label(measure) if measure else _("People affected"),
        len(history),
        any(summary.is_synthetic for summary in summaries),
        start.lat is None and start.magnitude is None,
    )
    if len(history) < analogues.LEAST_CASES:
        return outlook
    # The error is that of guesses which knew no more than this one.
    tested = [replace(case, start=Start()) for case in history] if outlook.is_blind else history
    areas_error, size_error = analogues.back_test(tested)
    return replace(
        outlook, guess=analogues.guess(start, history), areas_error=areas_error, size_error=size_error
    )


def _history(summaries: list[Summary], size: str, is_lower_worse: bool, atlas: Atlas) -> list[Past]:
    """The warnings of one incident are one case. One that says neither where nor how large is no use."""
    struck, incidents = defaultdict[int, set[int]](set), defaultdict[object, list[Summary]](list)
    links = Outcome.areas.through.objects.filter(outcome__in=[summary.pk for summary in summaries])
    for outcome, place in links.values_list("outcome", "area"):
        struck[outcome].add(place)
    for summary in summaries:
        incidents[summary.incident_id or summary].append(summary)
    firsts = [alike[0] for alike in incidents.values()]
    locate = atlas.locator(atlas.gazetteer.with_ancestors(set().union(*struck.values())))
    homes = locate([first.sign_lon for first in firsts], [first.sign_lat for first in firsts])
    history = []
    for (first, *later), home in zip(incidents.values(), homes, strict=True):
        sizes = [value for each in (first, *later) if (value := getattr(each.outcome, size)) is not None]
        places = frozenset(place for each in (first, *later) for place in struck[each.pk])
        if places or sizes:
            start = Start(first.sign_lat, first.sign_lon, first.sign_magnitude, home)
            history.append(
                Past(start, places, (min if is_lower_worse else max)(sizes, default=None), first.pk)
            )
    return history
