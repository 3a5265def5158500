"""A county's alert that would set off WEA, EAS and weather radio, and a hub that knows a few counties.

Its map, in whole degrees: 027001 (46-47 N, 94-93 W) and 027017 (46-47 N, 93-92 W) are in Minnesota, and
055031 (46-47 N, 92-91 W) is in Wisconsin. No state is imported.
"""

import math
import uuid
from dataclasses import fields, replace
from datetime import datetime, timedelta

from shapely import box

from tocsin import cap

SENT = datetime.fromisoformat("2026-06-01T14:15:00-05:00")
IN_AITKIN, IN_CARLTON, IN_WISCONSIN = ({"lat": 46.5, "lon": lon} for lon in (-93.5, -92.5, -91.5))
SHORT = "Aitkin County Sheriff: Go indoors now. Chlorine gas in this area until 4:30 PM CDT"
_PARAMETERS = {"WEAHandling": "Imminent Threat", "CMAMtext": SHORT, "EAS-ORG": "CIV"}
_OF_BLOCK = {field.name for field in fields(cap.Info)}


def ring(corners, *, lat=46.5, lon=-93.5, size=0.1, decimals=4):
    turns = [2 * math.pi * n / corners for n in (*range(corners), 0)]
    points = ((lat + size * math.sin(turn), lon + size * math.cos(turn)) for turn in turns)
    return cap.Polygon(tuple(cap.Point(*(round(n, decimals) for n in point)) for point in points))


def polygon(*points):
    return cap.Polygon(tuple(cap.Point(*point) for point in points))


def area(*codes, polygons=(), circles=(), name="southwest Aitkin County"):
    geocodes = tuple(cap.NamedValue("SAME", code) for code in codes)
    return cap.Area(description=name, polygons=tuple(polygons), circles=tuple(circles), geocodes=geocodes)


def same(*codes):
    return tuple(cap.NamedValue("SAME", code) for code in codes)


def alert(*, code="SPW", where=None, having=(), spanish=(), hours=2.25, sent=SENT, **changes):
    """`having` changes parameters: None removes one, and a list repeats it. `spanish=None` omits it."""
    given = _PARAMETERS | dict(having)
    english = cap.Info(
        categories=(cap.Category.CBRNE,),
        event="Chlorine gas",
        response_types=(cap.ResponseType.SHELTER,),
        urgency=cap.Urgency.IMMEDIATE,
        severity=cap.Severity.SEVERE,
        certainty=cap.Certainty.OBSERVED,
        event_codes=same(code) if code else (),
        expires=sent + timedelta(hours=hours),
        sender_name="200001,Aitkin County,Sheriff",
        headline="Chlorine leak",
        description="A tank is leaking chlorine in the city of Aitkin.",
        instruction="Go indoors now. Shut doors and windows.",
        parameters=tuple(
            cap.NamedValue(name, one)
            for name, value in given.items()
            for one in (value if isinstance(value, list) else filter(None, [value]))
        ),
        areas=(where or area("027001", polygons=[ring(4)]),),
    )
    english = replace(english, **{key: value for key, value in changes.items() if key in _OF_BLOCK})
    others = [] if spanish is None else [replace(english, **{"language": "es-US"} | dict(spanish))]
    whole = cap.Alert(
        identifier=uuid.uuid4().hex,
        sender="sheriff@example.org",
        sent=sent,
        status=cap.Status.ACTUAL,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
        codes=("IPAWSv1.0",),
        infos=(english, *others),
    )
    return replace(whole, **{key: value for key, value in changes.items() if key not in _OF_BLOCK})


def move_in(world):
    from tocsin.directory import hub
    from tocsin.directory.models import Hub

    hub.initialise("us", actor="test")
    Hub.objects.update(timezone="America/Chicago")
    for code, name, west in (
        ("027001", "Aitkin", -94),
        ("027017", "Carlton", -93),
        ("055031", "Douglas", -92),
    ):
        world.place(code, name, box(west, 46, west + 1, 47), scheme="SAME")
    world.agency("county", areas=["027001"], events=["CDW", "EVI", "SPW", "CEM", "RWT"], station="AITK SO")
    world.agency("state", areas=["027000"], events=["NUW", "CAE", "RMT"])
    return world


def now(**changes):
    """As XML, sent now."""
    return cap.write(alert(sent=datetime.now(SENT.tzinfo).replace(microsecond=0), **changes))
