"""An area's outlook as CAP: one <info> for each of the hub's languages."""

from dataclasses import replace
from datetime import timedelta

from tocsin import cap
from tocsin.alerts import beginnings, countdown, places
from tocsin.cap.times import format_time
from tocsin.directory.models import Hub
from tocsin.forecasts.assessment import Assessment, Outlook
from tocsin.profiles import blanks
from tocsin.profiles.hazards import MessageType


def warnings(assessment: Assessment, hub: Hub) -> list[cap.Info]:
    """Gravest first, since systems that read only one block read the first."""
    return [
        info
        for outlook in assessment.warned
        if outlook.severity
        for info in _warning(assessment, outlook, outlook.severity, hub)
    ]


def all_clear(assessment: Assessment, outlook: Outlook, hub: Hub) -> list[cap.Info]:
    """Nothing, if the hazard has no message for it."""
    kind = assessment.upload.measures.all_clear
    return _prepared(assessment, outlook, kind, hub) if kind else []


def _warning(assessment: Assessment, outlook: Outlook, severity: cap.Severity, hub: Hub) -> list[cap.Info]:
    measures, thresholds = assessment.upload.measures, assessment.choices.thresholds
    _hazard, kind = beginnings.message_type(hub.profile, thresholds.message_types[severity])
    onset = outlook.time.astimezone(hub.zone) if outlook.time else None
    parameters = []
    if outlook.magnitude is not None:
        figure = measures.magnitude.check(f"{outlook.magnitude:f}")
        parameters.append(cap.NamedValue(measures.magnitude.name, figure))
    if onset:
        parameters.append(cap.NamedValue(measures.time.name, format_time(onset)))
    if onset and thresholds.urgency:
        parameters.append(countdown.parameter(thresholds.urgency))
    # It lasts from the onset, or a warning for tomorrow would end before its danger began.
    expires = max(onset or assessment.now, assessment.now) + timedelta(hours=kind.hours)
    infos = (
        replace(
            info,
            urgency=outlook.urgency,
            severity=severity,
            certainty=thresholds.certainty or info.certainty,
            onset=onset,
            expires=expires,
            parameters=tuple(parameters),
        )
        for info in _prepared(assessment, outlook, kind, hub)
    )
    return [blanks.filled(hub.profile, info) for info in infos]


def _prepared(assessment: Assessment, outlook: Outlook, kind: MessageType, hub: Hub) -> list[cap.Info]:
    place = assessment.directory.area(outlook.area)
    geocodes = tuple(cap.NamedValue(*code) for code in place.geocodes)
    texts = {tag: text for tag in hub.all_languages if (text := kind.text_in(tag))} or {
        "en": kind.texts["en"]
    }
    return [
        cap.Info(
            language=language,
            categories=(assessment.upload.measures.hazard.category,),
            event=text.event,
            **kind.defaults,
            expires=assessment.now + timedelta(hours=kind.hours),
            sender_name=assessment.upload.agency.name,
            headline=text.headline,
            description=text.description,
            instruction=text.instruction,
            areas=(
                cap.Area(description=places.name_in(language, place.names, place.name), geocodes=geocodes),
            ),
        )
        for language, text in texts.items()
    ]
