"""The alerts and the agencies that an alert's ground touches."""

from typing import NamedTuple

from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import authority, footprints, news, notices
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.directory import access
from tocsin.directory.agencies import officers_of
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import ANY, Agency, fold
from tocsin.geo import relations
from tocsin.profiles import Profile

_NEXT_DOOR = "A neighbour has issued an alert"
_ACTS = {cap.ResponseType.EVACUATE, cap.ResponseType.SHELTER}


class Clash(NamedTuple):
    alert: Alert
    contradicts: bool  # Otherwise it repeats.


def share_ground(case: Case, other: Alert) -> bool:
    """By their outlines or, since a place may have none, by the places that they name."""
    if relations.overlaps(case.footprint, footprints.of(other), relations.SURVEYED):
        return True
    named = _named_places(case)
    related = case.gazetteer.with_ancestors(named) | case.gazetteer.with_descendants(named)
    return bool(related and related & _named_places(Case(other.message, None)))


def clashes(case: Case, agency: Agency, originals: list[Alert]) -> list[Clash]:
    """The live alerts on the same ground that this one would repeat or contradict."""
    message = case.message
    if case.is_cancel:
        return []
    live = authority.visible(agency).live().filter(status=message.status).exclude(msg_type=cap.MsgType.CANCEL)
    hazards, found = _hazards(message, profile := case.hub.profile), []
    for other in live.exclude(identifier=message.identifier).exclude(pk__in=[o.pk for o in originals]):
        is_alike = not hazards.isdisjoint(_hazards(other.message, profile))
        is_reversal = is_alike and _is_clear(message) != _is_clear(other.message)
        contradicts = is_reversal or _stay_and_go(message, other.message)
        if (contradicts or is_alike) and share_ground(case, other):
            found.append(Clash(other, contradicts))
    return found


def bordering(agency: Agency, footprint: BaseGeometry) -> list[Agency]:
    """Those with ground in or beside the footprint, other than the issuer and the agencies above it."""
    gazetteer, margin = Gazetteer(), authority.BORDER_MARGIN_KM / relations.KM_PER_DEGREE
    return [
        other
        for other in Agency.objects.order_by("name")
        if ANY not in other.areas
        and not access.answers_for(other, agency)
        and any(
            footprint.dwithin(g, margin)
            for g in gazetteer.ground(authority.places_of(other, gazetteer)).values()
        )
    ]


def tell_bordering(alert: Alert) -> None:
    """Only of real, public alerts: the others are not theirs to know."""
    if alert.is_public and not alert.notices.filter(subject=_NEXT_DOOR).exists():
        concerned = {agency for a in (alert, *alert.corrects.all()) for agency in _bordering_of(a)}
        if addresses := [address for agency in concerned for address in officers_of(agency)]:
            notices.tell(alert, news.wanted_at(addresses, alert), _NEXT_DOOR)


def _bordering_of(alert: Alert) -> list[Agency]:
    has_neighbours = any(ANY not in areas for areas in Agency.objects.values_list("areas", flat=True))
    return bordering(alert.agency, footprints.of(alert)) if has_neighbours and alert.is_public else []


def _named_places(case: Case) -> set[int]:
    return {place for target in case.targeting.targets for place in target.places}


def _stay_and_go(one: cap.Alert, other: cap.Alert) -> bool:
    acts = [_responses(message) & _ACTS for message in (one, other)]
    return all(acts) and acts[0].isdisjoint(acts[1])


def _is_clear(message: cap.Alert) -> bool:
    return cap.ResponseType.ALL_CLEAR in _responses(message)


def _responses(message: cap.Alert) -> set[cap.ResponseType]:
    return {response for info in message.infos for response in info.response_types}


def _hazards(message: cap.Alert, profile: Profile) -> set[str]:
    """A hazard has many events, in many languages. One that the profile does not know stands for itself."""
    known = filter(None, map(profile.hazard_of, message.infos))
    return {fold(info.event) for info in message.infos} | {fold(hazard.name) for hazard in known}
