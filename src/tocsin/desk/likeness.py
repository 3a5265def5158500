"""Whether two signs tell of the same event, and which tells of worse."""

from datetime import timedelta

import shapely

from tocsin import cap
from tocsin.alerts.models import Incident
from tocsin.desk.models import Dossier, Facts, Sighting
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Agency, Hub, fold
from tocsin.geo.shapes import EARTH

# Agencies' first epicentres of one great earthquake can lie tens of kilometres apart.
NEAR_KM = 100
NEAR_IN_TIME = timedelta(hours=3)
# Estimates of one earthquake's magnitude wander by a tenth or two.
GRAVER_BY = 0.3


def hazard_named(event: str) -> tuple[str, str]:
    """What to compare and what to show, for a hazard's code or for its name in any language."""
    profile = Hub.get().profile
    if hazard := profile.hazards.get(event):
        return hazard.code, hazard.name
    block = cap.Info(
        categories=(),
        event=event,
        urgency=cap.Urgency.UNKNOWN,
        severity=cap.Severity.UNKNOWN,
        certainty=cap.Certainty.UNKNOWN,
    )
    hazard = profile.hazard_of(block)
    return hazard.code if hazard else fold(event), event


def severity_of(facts: Facts) -> cap.Severity:
    return cap.Severity(facts.severity)


def is_graver(new: Facts, old: Facts) -> bool:
    if new.magnitude and old.magnitude and round(new.magnitude - old.magnitude, 2) >= GRAVER_BY:
        return True
    # Unknown might be anything, so only a severity that calls for action is news after it.
    known = severity_of(old).rank or cap.Severity.MODERATE.rank
    return severity_of(new).rank > known


def open_incident_like(new: Sighting, agency: Agency, *, is_practice: bool) -> Incident | None:
    if not (new.hazard and new.observed_at):
        return None
    incidents = agency.incidents.filter(closed_at=None, dossier__is_practice=is_practice)
    alike = {
        "incident__in": incidents,
        "hazard": new.hazard,
        "observed_at__range": (new.observed_at - NEAR_IN_TIME, new.observed_at + NEAR_IN_TIME),
    }
    known: list[Sighting | Dossier] = [
        *Sighting.objects.filter(is_latest=True, **alike).defer("message", "text").order_by("-pk"),
        *Dossier.objects.filter(**alike).order_by("-pk"),
    ]
    gazetteer = Gazetteer()
    return next((old.incident for old in known if _are_near(new, old, gazetteer)), None)


def places_at(facts: Facts, gazetteer: Gazetteer) -> set[int]:
    """The smallest known places that hold its position."""
    if facts.lat is None or facts.lon is None:
        return set()
    point = shapely.Point(facts.lon, facts.lat)
    outlines = gazetteer.outlines(gazetteer.near(point))
    holding = {place for place, outline in outlines.items() if outline.intersects(point)}
    return {place for place in holding if gazetteer.with_descendants([place]) & holding == {place}}


def _are_near(one: Facts, other: Facts, gazetteer: Gazetteer) -> bool:
    if one.lat is not None and other.lat is not None:
        return bool(EARTH.inv(one.lon, one.lat, other.lon, other.lat)[2] <= NEAR_KM * 1000)
    here, there = (set(facts.places) or places_at(facts, gazetteer) for facts in (one, other))
    return bool(here & gazetteer.with_ancestors(there) or there & gazetteer.with_ancestors(here))
