"""A warning that keeps every rule of the profile lk, and ways to spoil it."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from tocsin import cap, profiles

LK = profiles.load("lk")
EVENTS = {"ta": "சுனாமி", "si": "සුනාමි", "en": "Tsunami"}


def block(language="en", place="Ampara District", **changes):
    info = cap.Info(
        language=language,
        categories=(cap.Category.GEO,),
        event=EVENTS[language],
        urgency=cap.Urgency.IMMEDIATE,
        severity=cap.Severity.EXTREME,
        certainty=cap.Certainty.OBSERVED,
        expires=datetime.now(UTC).replace(microsecond=0) + timedelta(hours=2),
        description="Waves will reach the coast within the hour.",
        resources=(cap.Resource(description="Audio", mime_type="audio/ogg", uri="https://example.org/a"),),
        areas=(cap.Area(description=place),),
    )
    return replace(info, **changes)


def warning(*, each=None, **changes):
    message = cap.Alert(
        identifier="one",
        sender="ada@example.org",
        sent=datetime.now(UTC).replace(microsecond=0),
        status=cap.Status.ACTUAL,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.RESTRICTED,
        restriction="responders",
        incidents=("quake",),
        infos=tuple(block(language, **each or {}) for language in EVENTS),
    )
    return replace(message, **changes)


def levels(words):
    urgency, severity, certainty = words.split()
    return {
        "urgency": cap.Urgency(urgency),
        "severity": cap.Severity(severity),
        "certainty": cap.Certainty(certainty),
    }
