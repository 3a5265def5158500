"""A first sign of trouble, from a feed, a responder or a sensor, and the incident that it belongs to."""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import incident_names, timing
from tocsin.alerts.models import Incident
from tocsin.desk import likeness, paging, prefilling, texts, timeline
from tocsin.desk.models import Dossier, Sighting
from tocsin.directory.models import Agency

_MOST_PARAMETERS = 50
_SEVERITIES = {severity.lower(): severity for severity in cap.Severity}
_SAID = (*prefilling.FACTS, "title", "level", "link", "parameters", "message")


@dataclass(frozen=True, kw_only=True)
class Sign:
    """What is left out is taken from `message`, where there is one. Long texts are cut, and marked so."""

    origin: str  # Who says so, as an officer should read it: a source's name, a responder, a sensor.
    key: str  # The same in every revision. It need be unique only within the origin.
    agency: Agency
    title: str
    event: str = ""  # A hazard's code or name, or any words.
    at: datetime | None = None  # When it happened or was seen. By default, when it was first reported.
    position: tuple[float, float] | None = None  # Latitude, longitude.
    places: Sequence[int] = ()  # Areas' ids.
    location: str = ""  # In words.
    magnitude: float | None = None
    level: str = ""  # A CAP severity. Other words are only shown.
    arrives_at: datetime | None = None
    text: str = ""
    link: str = ""
    parameters: Mapping[str, str] = field(default_factory=dict)  # The hazard's attributes, such as depth.
    message: cap.Alert | None = None
    page: bool = True
    is_practice: bool = False  # A message that is not Actual makes it so too.


@transaction.atomic
def report(sign: Sign) -> Incident:
    """Opens an incident, revises the one that has this sign, or joins a like one. A repeat does nothing."""
    # Two sources may tell of one event at the same moment.
    Agency.objects.select_for_update().get(pk=sign.agency.pk)
    is_practice = sign.is_practice or bool(sign.message and sign.message.status is not cap.Status.ACTUAL)
    new = _sighting(sign, is_practice)
    before = Sighting.objects.filter(key=new.key, is_latest=True).select_related("incident").first()
    new.observed_at = new.observed_at or (before.observed_at if before else timezone.now())
    if before and all(getattr(before, name) == getattr(new, name) for name in _SAID):
        if sign.page and not before.incident.closed_at:
            paging.consider(before)
        return before.incident
    # What was closed stays closed. If it turns out to be worse than was thought, that is a new case.
    if before and not (before.incident.closed_at and likeness.is_graver(new, before)):
        new.incident, what = before.incident, _("Revised")
    elif like := likeness.open_incident_like(new, sign.agency, is_practice=is_practice):
        new.incident, what = like, _("Also reported")
    else:
        new.incident, what = incident_names.begin(sign.agency, new.title, actor="hub"), _("First sign")
        Dossier.objects.create(incident=new.incident, is_practice=is_practice)
    Sighting.objects.filter(key=new.key).update(is_latest=False)
    new.save()
    timeline.note(new.incident, what, who=new.origin, detail=_account(new, before), link=new.link)
    if not new.incident.closed_at:
        prefilling.refresh(new.incident)
        if sign.page:
            paging.consider(new)
    return new.incident


def _sighting(sign: Sign, is_practice: bool) -> Sighting:
    given = {
        "event": texts.line(sign.event),
        "observed_at": sign.at and timing.usable(sign.at),
        "arrives_at": sign.arrives_at and timing.usable(sign.arrives_at),
        "location": texts.line(sign.location),
        "places": sorted(set(sign.places)),
        "magnitude": sign.magnitude if math.isfinite(sign.magnitude or 0) else None,
        "level": texts.line(sign.level),
        "text": texts.passage(sign.text),
        "link": texts.link(sign.link),
        "parameters": dict(sign.parameters),
    }
    if sign.position and abs(sign.position[0]) <= 90 and abs(sign.position[1]) <= 180:
        given["lat"], given["lon"] = sign.position
    stated = {name: value for name, value in given.items() if value not in (None, "", [], {})}
    new = Sighting(**(prefilling.from_cap(sign.message) if sign.message else {}) | stated)
    identity = json.dumps([sign.agency.pk, sign.origin, sign.key, is_practice])
    new.key, new.origin = hashlib.sha256(identity.encode()).hexdigest(), texts.line(sign.origin)
    new.hazard, new.event = likeness.hazard_named(new.event)
    new.title = texts.line(sign.title) or new.event or new.origin
    new.severity = _SEVERITIES.get(new.level.lower(), cap.Severity.UNKNOWN).value
    new.parameters = {texts.line(k): texts.line(v) for k, v in [*new.parameters.items()][:_MOST_PARAMETERS]}
    return new


def _account(new: Sighting, before: Sighting | None) -> str:
    lines = [new.title]
    for label, name in ((_("Magnitude"), "magnitude"), (_("Level"), "level")):
        was, now = getattr(before, name, None), getattr(new, name)
        if now and was != now:
            lines.append(f"{label}: {was} → {now}" if was else f"{label}: {now}")
    if new.text and new.text != (before and before.text):
        lines.append(new.text)
    return "\n".join(lines)
