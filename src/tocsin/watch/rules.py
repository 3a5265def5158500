"""Which items are worth waking someone for. What an item does not say never counts against it."""

import re
from dataclasses import replace

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import targeting
from tocsin.directory.models import ANY, Hub, fold
from tocsin.watch import kinds
from tocsin.watch.reading.report import Report
from tocsin.watch.whereabouts import Map

REAL_OR_EXERCISE = (cap.Status.ACTUAL, cap.Status.EXERCISE)


def why_not(keys: kinds.Watched, report: Report, message: cap.Alert | None, map_: Map) -> str:
    """Empty when the item meets the source's own keys, and one of its `rules` if it has any."""
    if report.status not in REAL_OR_EXERCISE:
        return f"Its status is {report.status}."
    if report.is_over:
        return "It tells of something that is over."
    if report.is_blank:
        return "It tells of no hazard."
    causes: list[str] = []
    message = message or _as_alert(report)
    # One block may be grave and another near, and neither of them both.
    for info in message.infos:
        block = replace(message, infos=(info,))
        said = report if len(message.infos) == 1 else report.but(lat=None, lon=None)
        if cause := _unmet(keys, said, block, map_):
            causes.append(cause)
            continue
        alternatives = [_unmet(rule, said, block, map_) for rule in keys.rules]
        if not alternatives or not all(alternatives):
            return ""
        causes += alternatives
    return " ".join(dict.fromkeys(causes))


def _unmet(rule: kinds.Rule, report: Report, block: cap.Alert, map_: Map) -> str:
    info = block.infos[0]
    if rule.min_magnitude is not None:
        if report.awaits_magnitude:
            return "It has no magnitude yet."
        if report.magnitude is not None and report.magnitude < rule.min_magnitude:
            return f"Its magnitude is below {rule.min_magnitude:g}."
    if rule.min_level and not info.severity.reaches(kinds.LEVELS[rule.min_level]):
        return f"Its level is below {rule.min_level}."
    names = " | ".join(targeting.event_names(info, Hub.get().profile)) if rule.events and info.event else ""
    if names and ANY not in rule.events and not _mentions(names, rule.events):
        return "Its event is not watched for."
    said = (report.title, report.text, report.place, info.headline, info.description)
    if rule.words and not _mentions(" | ".join((*said, *(a.description for a in info.areas))), rule.words):
        return "It has none of the words."
    return "" if map_.is_near(rule, report, block) else "It is too far away."


def _mentions(text: str, phrases: list[str]) -> bool:
    """At the start of a word, so that "flood" finds "Flash flooding"."""
    folded = fold(text)
    return any(re.search(f"(?<![a-z]){re.escape(fold(phrase))}", folded) for phrase in phrases)


def _as_alert(report: Report) -> cap.Alert:
    """So that names of events and codes of places mean what they do in any alert."""
    info = cap.Info(
        categories=(),
        event=report.event,
        urgency=cap.Urgency.UNKNOWN,
        severity=report.severity,
        certainty=cap.Certainty.UNKNOWN,
        areas=report.areas,
    )
    return cap.Alert(
        identifier="",
        sender="",
        sent=timezone.now(),
        status=report.status,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
        infos=(info,),
    )
