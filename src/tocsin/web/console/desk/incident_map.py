"""An incident on the map: where it was reported, and what is being warned."""

from typing import Any

import shapely
from django.http import HttpResponseBase, JsonResponse

from tocsin import cap
from tocsin.alerts import authority
from tocsin.desk import dossiers
from tocsin.desk.models import Facts
from tocsin.directory.access import Right
from tocsin.directory.gazetteer import Gazetteer
from tocsin.web.console import maps
from tocsin.web.console.alerts.common import ground_of
from tocsin.web.console.base import Request, requires
from tocsin.web.console.desk.common import own_incident

_MOST_SIGNS = 500


@requires(Right.VIEW)
def shapes(request: Request, pk: int) -> HttpResponseBase:
    incident = own_incident(request, pk)
    dossier = dossiers.of(incident)
    live = authority.visible(request.user.agency).live().filter(incidents=incident)
    warned = [one for alert in live.exclude(msg_type=cap.MsgType.CANCEL) for one in ground_of(alert)]
    outlines = Gazetteer().ground(dossier.places).values()
    named = [maps.feature(outline, name=dossier.location, look="unknown") for outline in outlines]
    signs = incident.sightings.filter(is_latest=True).order_by("-pk")[:_MOST_SIGNS]
    points = [one for sign in signs for one in _point(sign, f"{sign.origin}: {sign.title}", "minor")]
    points += _point(dossier, incident.title, "extreme")
    found = maps.collection([*named, *warned, *points])
    # An epicentre alone would be a dot in an empty sea.
    return JsonResponse(found | {"live": not incident.closed_at, "among_places": not (named or warned)})


def _point(facts: Facts, name: str, look: str) -> list[dict[str, Any]]:
    if facts.lat is None or facts.lon is None:
        return []
    return [maps.feature(shapely.Point(facts.lon, facts.lat), name=name, look=look)]
