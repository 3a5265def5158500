"""Trying a template on a made-up alert, by the code that words real ones."""

from datetime import datetime, timedelta
from typing import NamedTuple

from tocsin import cap
from tocsin.channels.base import Medium
from tocsin.directory.models import Hub, Template
from tocsin.profiles.hazards import Attribute, Hazard, MessageType, Prepared
from tocsin.tailoring import content, kinds, layout, templates

_AREA = "Sample Bay, Example Point"
_LEAD_TIME = timedelta(minutes=45)


class Sample(NamedTuple):
    event: str
    subject: str
    text: str  # Empty when the template writes nothing.


def of(template: Template, hub: Hub, now: datetime) -> Sample:
    """Raises Problem when the template fails on it."""
    message, item, kind = _made_up(template, hub, now)
    values = templates.placeholders(message, item, kind, hub)
    filled = templates.fill(template, item, values)
    text = layout.whole([filled], "", as_letter=template.medium == Medium.EMAIL) if filled else ""
    return Sample(item.event, (filled or item).headline, text)


def values(template: Template, hub: Hub, now: datetime) -> dict[str, object]:
    """Each placeholder by its full name, such as parameters.waveHeight."""
    found: dict[str, object] = {}
    for name, value in templates.placeholders(*_made_up(template, hub, now), hub).items():
        if isinstance(value, dict):
            found |= {f"{name}.{key}": inner for key, inner in value.items() if inner}
        else:
            found[name] = value
    return found


def _made_up(template: Template, hub: Hub, now: datetime) -> tuple[cap.Alert, content.Item, kinds.Kind]:
    hazard, message_type = _meant_by(template.event, hub)
    language = template.language or hub.language
    info = _block(hazard, message_type, template.event, language, now)
    message = cap.Alert(
        identifier="sample",
        sender=hub.name,
        sent=now,
        status=cap.Status.TEST,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
    )
    kind = kinds.kind(hazard, message_type, {template.event})
    return message, content.item(message, info, kind, _AREA, language, hub), kind


def _meant_by(event: str, hub: Hub) -> tuple[Hazard | None, MessageType | None]:
    """For a hazard's name, its gravest message type. A template for any event is tried on a tsunami."""
    for hazard in sorted(hub.profile.hazards.values(), key=lambda one: one.code != "tsunami"):
        for message_type in hazard.message_types:
            if event in kinds.names_of_type(message_type):
                return hazard, message_type
        if not event or event in kinds.names_of_hazard(hazard):
            return hazard, max(hazard.message_types, key=lambda one: one.severity[0].rank)
    return None, None


def _block(
    hazard: Hazard | None, typed: MessageType | None, event: str, language: str, now: datetime
) -> cap.Info:
    if typed:
        words = typed.text_in(language) or typed.texts["en"]
    else:
        words = Prepared(
            event=event.title(), headline="A sample headline", instruction="A sample instruction."
        )
    return cap.Info(
        language=language,
        categories=(),
        response_types=typed.response_types[:1] if typed else (),
        urgency=typed.urgency[0] if typed else cap.Urgency.IMMEDIATE,
        severity=typed.severity[0] if typed else cap.Severity.SEVERE,
        certainty=typed.certainty[0] if typed else cap.Certainty.LIKELY,
        onset=now + _LEAD_TIME,
        expires=now + timedelta(hours=typed.hours if typed else 6),
        parameters=tuple(
            cap.NamedValue(one.name, _value(one, now)) for one in (hazard.attributes if hazard else ())
        ),
        **dict(words),
    )


def _value(attribute: Attribute, now: datetime) -> str:
    match attribute.kind:
        case "time":
            return (now + _LEAD_TIME).isoformat(timespec="seconds")
        case "number":
            return "7.5"
        case "choice":
            return attribute.choices[len(attribute.choices) // 2]
    return "Sample"
