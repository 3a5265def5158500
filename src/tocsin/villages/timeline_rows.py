"""The villages' part in an incident's timeline."""

from collections import defaultdict
from collections.abc import Iterator

from tocsin.alerts.models import Alert, Incident
from tocsin.desk.timeline import Row
from tocsin.errors import some_of
from tocsin.villages import officers
from tocsin.villages.models import Event, Means, Step

Kind = Event.Kind
_TONES: dict[str, str] = {
    Kind.MISUNDERSTOOD: "bad",
    Kind.HELP: "bad",
    Kind.CALL_ME: "warn",
    Kind.DECLINED: "warn",
    Kind.CHASED: "warn",
    Kind.ACKNOWLEDGED: "good",
    Kind.ACTIVATED: "good",
}


def rows(incident: Incident, alerts: list[Alert]) -> Iterator[Row]:
    """What many villages did within a minute is one row, so that the exceptions stand out."""
    for alert in alerts:
        link, alike = officers.board_path(alert), defaultdict[object, list[Event]](list)
        events = Event.objects.filter(answer__alert=alert).exclude(kind=Kind.PASSED_OVER)
        for event in events.select_related("answer"):
            minute = event.at.replace(second=0, microsecond=0)
            alike[(event.what, minute) if _is_routine(event) else event.pk].append(event)
        for first, *others in alike.values():
            tone = _TONES.get(first.kind, "")
            if others:
                names = some_of([event.answer.name for event in (first, *others)])
                yield Row(first.at, f"{first.what} ({len(others) + 1})", "", names, link, tone)
            else:
                detail = ": ".join(filter(None, (first.answer.name, first.detail)))
                yield Row(first.at, first.what, first.who, detail, f"{link}{first.answer_id}/", tone)


def _is_routine(event: Event) -> bool:
    if event.kind == Kind.ACKNOWLEDGED:
        return event.answer.means not in (Means.NEIGHBOUR, Means.CALL)
    if event.kind == Kind.UNDERSTOOD:
        return event.answer.misunderstood_at is None
    return event.kind == Kind.ACTIVATED or (event.kind == Kind.CHASED and event.step != Step.NEIGHBOUR)


ROWS = [rows]
