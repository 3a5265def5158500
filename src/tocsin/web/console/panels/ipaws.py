"""Which of WEA, EAS and weather radio an alert would set off, with their texts and their reach."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext_lazy as _
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import broadcasting, intake
from tocsin.alerts.models import Alert
from tocsin.alerts.sheets.opening import language_name
from tocsin.delivery.summary import Summary
from tocsin.directory import counties
from tocsin.directory.models import Channel, Hub
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.formats.wea import Built
from tocsin.profiles import Profile, outlets
from tocsin.profiles.ipaws import phones, settings, stations
from tocsin.profiles.ipaws.settings import LONG_TEXT, SHORT_TEXT
from tocsin.web.console.panels import sketches

_CHANNEL_KIND = "ipaws"
_PARTS = {
    "source": _("the source"),
    "guidance": _("the advice"),
    "hazard": _("the hazard"),
    "location": _("the place"),
    "time": _("the time"),
}
_METHODS = {"inside": _("Towers inside the shape"), "touching": _("Towers whose range touches it")}


@dataclass(frozen=True)
class PhoneText:
    language: str
    parameter: str
    room: int
    own: str
    offered: Built

    @property
    def language_name(self) -> str:
        return language_name(self.language.partition("-")[0])

    @property
    def briefer(self) -> list[str]:
        return [str(_PARTS[part]) for part in self.offered.briefer]


def context(alert: Alert, summary: Summary) -> dict[str, Any]:
    hub, message = Hub.get(), alert.message
    profile, budget = hub.profile, settings.of(hub.profile).budget
    if alert.composed and not alert.released_at:
        message = replace(message, sent=intake.now_in_hub_zone())
    outcomes, texts = outlets.outcomes(profile, message), list(_phone_texts(profile, message))
    return {
        "is_connected": Channel.objects.filter(kind=_CHANNEL_KIND, enabled=True).exists(),
        "outcomes": list(outcomes.values()),
        "phones": texts,
        "written": [text for text in texts if text.own],
        "has_offers": not all(text.own for text in texts),
        "station": _station(profile, message, alert.agency.station),
        "budget": budget,
        "shapes": broadcasting.tally(message, budget),
        "reach": _reach(profile, broadcasting.phone_ground(message, summary.footprint)),
    }


def _phone_texts(profile: Profile, message: cap.Alert) -> Iterator[PhoneText]:
    """Of the first block in each language that phones take."""
    for language in settings.of(profile).words:
        info = next((info for info in message.infos if closeness(info.language, language)), None)
        if info and info.event.strip() and not phones.why_never(message, info):
            for parameter in (SHORT_TEXT, LONG_TEXT):
                room, own = phones.length(profile, parameter), phones.written(profile, info, parameter)
                yield PhoneText(
                    info.language, parameter, room, own, phones.build(profile, message, info, room)
                )


def _reach(profile: Profile, ground: BaseGeometry) -> dict[str, Any] | None:
    if (methods := broadcasting.reach(ground, profile)) is None:
        return None
    sketch = sketches.Sketch(ground, methods.inside.over, methods.touching.over)
    drawn = [
        {
            "name": name,
            "title": _METHODS[name],
            "reach": reach,
            "over": sketch.path(reach.over),
            "under": sketch.path(reach.under),
            "dots": sketch.dots(reach.sites),
        }
        for name, reach in methods._asdict().items()
    ]
    return {
        "methods": drawn,
        "area": sketch.path(ground),
        "size": sketches.SIZE,
        "km_across": sketch.km_across,
    }


def _station(profile: Profile, message: cap.Alert, station: str) -> dict[str, Any] | None:
    """None when nothing would air. The outlet's obstacles say why."""
    with suppress(Problem):
        if info := max(message.infos, key=lambda info: closeness("en", info.language), default=None):
            aired = stations.activation(profile, message, info)
            text, is_cut = stations.text(profile, aired, info, counties.names(message))
            return {"text": text, "is_cut": is_cut, "header": aired.header(station) if station else ""}
    return None
