"""Filling in an incident's record from what its sources say."""

from contextlib import suppress
from typing import Any

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import targeting, timing
from tocsin.alerts.models import Incident
from tocsin.desk import likeness, texts
from tocsin.desk.models import Dossier, Sighting
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Hub
from tocsin.formats.language_tags import closeness

FACTS = (
    *("event", "hazard", "observed_at", "arrives_at", "location", "lat", "lon"),
    *("places", "magnitude", "severity", "text"),
)
FIELD_REPORTS_PATH = "/console/field-reports/"
_UNSAID: tuple[object, ...] = (None, "", [], cap.Severity.UNKNOWN)


def latest(incident: Incident) -> list[Sighting]:
    """Each sign as it now stands. The first leads, until another tells of something worse."""
    signs = list({one.key: one for one in incident.sightings.order_by("pk")}.values())
    for position in range(1, len(signs)):
        if likeness.is_graver(signs[position], signs[0]):
            signs.insert(0, signs.pop(position))
    return signs


def refresh(incident: Incident) -> None:
    """From the leading sign, with its gaps filled by the others. What a person has set stays."""
    dossier, signs = Dossier.objects.select_for_update().get(incident=incident), latest(incident)
    for name in FACTS:
        said = [value for sign in signs if (value := getattr(sign, name)) not in _UNSAID]
        if said and name not in dossier.corrected:
            setattr(dossier, name, said[0])
    if "source" not in dossier.corrected:
        dossier.source = _source(signs[0])
    dossier.save()
    if "title" not in dossier.corrected:
        incident.title = signs[0].title
        incident.save(update_fields=["title"])


def _source(sign: Sighting) -> str:
    """Alerts quote its first line, so a responder's name and number come below that."""
    return f"{_('Report from the field')}\n{sign.origin}" if sign.link == FIELD_REPORTS_PATH else sign.source


def leading_block(message: cap.Alert) -> cap.Info | None:
    language = Hub.get().language
    return max(
        message.infos, key=lambda info: (info.severity.rank, closeness(language, info.language)), default=None
    )


def from_cap(message: cap.Alert) -> dict[str, Any]:
    said: dict[str, Any] = {"message": cap.to_json(message), "observed_at": timing.usable(message.sent)}
    if not (info := leading_block(message)):
        return said
    profile = Hub.get().profile
    hazard, parameters = profile.hazard_of(info), dict(info.parameters)
    targets = targeting.resolve(message, Gazetteer(), profile).targets
    if shape := next((shape for target in targets for shape in target.shapes), None):
        middle = shape.representative_point()
        said |= {"lat": round(middle.y, 4), "lon": round(middle.x, 4)}
    with suppress(ValueError):
        magnitude = float(parameters.get("magnitude", ""))
        said["magnitude"] = magnitude if 0 <= magnitude <= 10 else None
    return said | {
        "event": hazard.code if hazard else texts.line(info.event),
        "arrives_at": info.onset and timing.usable(info.onset),
        "location": texts.line("; ".join(area.description for area in info.areas)),
        "places": sorted({place for target in targets for place in target.places}),
        "level": "" if info.severity is cap.Severity.UNKNOWN else info.severity.value,
        "text": texts.passage("\n".join(filter(None, (info.description, info.instruction)))),
        "link": texts.link(info.web),
        "parameters": parameters,
    }
