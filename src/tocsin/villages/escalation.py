"""Chasing the villages that are silent. All that it knows is in the database."""

import logging
from collections.abc import Callable

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from tocsin.alerts import alarms
from tocsin.alerts.models import Alert
from tocsin.villages import answering, officers, opening, pacing, parties, tracking, turns
from tocsin.villages.concern import Concern
from tocsin.villages.models import Answer, Event
from tocsin.villages.reminders import Outbox
from tocsin.villages.steps import Chase, Impossible

logger = logging.getLogger(__name__)

_ALARM = "villages"
_PER_TRANSACTION = 30


def go_round() -> None:
    """The ledger is read first, so that nobody who has just pressed a key is chased."""
    worked = [_works(opening.catch_up, alert) for alert in opening.waiting()]
    tracking.catch_up(tracking.recent())
    due = Alert.objects.filter(pk__in=_due().values("alert")).order_by("-priority")
    worked += [_works(_chase, alert) for alert in due]
    if all(worked):
        alarms.clear(_ALARM)
    else:
        alarms.sound(
            _ALARM, "Silent villages are not being chased", "It keeps trying. The cause is in the log."
        )


def _works(work: Callable[[Alert], None], alert: Alert) -> bool:
    """One faulty alert must not end the chase of the others."""
    try:
        work(alert)
    except Exception:
        logger.exception("The villages of alert %s cannot be followed.", alert.pk)
        return False
    return True


def _due() -> QuerySet[Answer]:
    return Answer.objects.filter(due_at__lte=timezone.now(), alert__in=Alert.objects.live())


def _chase(alert: Alert) -> None:
    concern = Concern(alert)
    waiting = list(_due().filter(alert=alert).order_by("due_at", "pk"))
    outbox, found = Outbox(concern), parties.of_answers(waiting)
    is_desk_told = False
    for some in turns.of([answer.pk for answer in waiting], _PER_TRANSACTION):
        with transaction.atomic():
            answers = list(_due().filter(pk__in=some).select_for_update().order_by("pk"))
            unlisted = [answer for answer in answers if answer.listed_at is None]
            for answer in answers:
                party = found[answer.key]
                # A village that has since been moved or removed is still owed its warning.
                mask = concern.in_force(concern.mask(party) or concern.coverage.whole_alert)
                _advance(Chase(concern, outbox, answer, party, mask))
            outbox.queue()
            listed = [answer for answer in unlisted if answer.listed_at]
            if listed and not is_desk_told:
                officers.tell_of_silence(alert, listed, are_all=len(waiting) <= _PER_TRANSACTION)
                is_desk_told = True


def _advance(chase: Chase) -> None:
    """Takes each step that is due. One that cannot be taken gives its turn to the next."""
    answer, hub, now = chase.answer, chase.concern.case.hub, timezone.now()
    while answer.due_at and answer.due_at <= now:
        if not chase.mask or (step := chase.next_step()) is None:
            answer.due_at = None
            break
        answer.step = step
        try:
            answer.events.create(kind=Event.Kind.CHASED, step=step, detail=chase.take(step))
        except Impossible as why:
            answer.events.create(kind=Event.Kind.PASSED_OVER, step=step, detail=str(why))
        else:
            answer.due_at = pacing.next_due(answer, hub, answer.due_at)
    answering.save(answer)
