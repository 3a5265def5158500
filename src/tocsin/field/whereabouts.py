"""Where a responder is, and whose desk watches over that place."""

from typing import NamedTuple

from tocsin.alerts import authority
from tocsin.desk import likeness
from tocsin.desk.models import Sighting
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import ANY, Agency, Hub, Recipient, fold
from tocsin.tailoring.kinds import names_of_hazard
from tocsin.villages.models import Village


class Place(NamedTuple):
    name: str
    lat: float | None
    lon: float | None
    area: int | None


def place_of(village: Village | None, people: list[Recipient], gazetteer: Gazetteer) -> Place:
    """The village's own, else a home, else the only area that they follow. Of several, none is guessed."""
    located: list[Village | Recipient] = [*filter(None, [village]), *people]
    homes = ((one.lat, one.lon) for one in located if one.lat is not None and one.lon is not None)
    lat, lon = next(homes, (None, None))
    area = village.area_id if village else None
    if area is None:
        area = min(likeness.places_at(Sighting(lat=lat, lon=lon), gazetteer), default=None)
    followed = {place.pk for person in people for place in person.areas.all()}
    if area is None and lat is None and len(followed) == 1:
        (area,) = followed
    return Place(village.name if village else gazetteer.name(area) if area else "", lat, lon, area)


def agency_for(place: Place, hazard: str, gazetteer: Gazetteer) -> Agency | None:
    """The lowest whose own areas hold the place and that may warn of the hazard, else the hub's first."""
    names = {ANY, *names_of_hazard(Hub.get().profile.hazards.get(hazard))}
    around = gazetteer.with_ancestors([place.area]) if place.area else set()
    agencies = list(Agency.objects.order_by("pk"))
    local = (
        one
        for one in agencies
        if ANY not in one.areas
        and not names.isdisjoint(map(fold, one.events))
        and around & authority.places_of(one, gazetteer)
    )
    first = next((one for one in agencies if one.parent_id is None), None)
    return max(local, key=lambda one: len(list(one.chain())), default=first)
