"""The moves that time alone makes."""

import logging
from datetime import datetime
from functools import reduce
from operator import or_

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from tocsin.alerts import asking, intake, lifecycle, notices
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, State
from tocsin.database.prepared import Rows, prepared
from tocsin.errors import Problem

logger = logging.getLogger(__name__)

_ACTOR = "clock"


def tick() -> None:
    now = timezone.now()
    if not _any_due(now):
        return
    for due, step in zip(_due(now), (_expire, _release, asking.ask), strict=True):
        for pk in due.values_list("pk", flat=True):
            try:
                with transaction.atomic():
                    if alert := due.filter(pk=pk).first():
                        step(alert)
            except Exception:  # One alert must not stop the clock for the rest.
                logger.exception("Alert %s could not be moved on, and will be tried again.", pk)


def _due(now: datetime) -> tuple[QuerySet[Alert], ...]:
    """To expire, to be released, and to be asked about again."""
    waiting = Alert.objects.filter(state__in=lifecycle.NEXT.keys() - {State.DRAFT})
    return (
        waiting.filter(expires_at__lte=now),
        waiting.filter(state=State.SCHEDULED, release_at__lte=now),
        waiting.filter(state=State.IN_REVIEW, ask_again_at__lte=now),
    )


@prepared
def _any_due(now: datetime) -> Rows:
    return reduce(or_, _due(now)).order_by().values_list("pk")[:1]


def _expire(alert: Alert) -> None:
    lifecycle.move(alert, State.EXPIRED, actor=_ACTOR)


def _release(alert: Alert) -> None:
    try:
        intake.stamp(alert)
        intake.advance(alert, Case(alert.message, alert.agency), actor=_ACTOR, approved=True)
    except Problem as problem:  # The agency's authority may have changed while the alert waited.
        alert.refresh_from_db()
        notices.tell_officers(alert, notices.HELD, str(problem))
        lifecycle.move(alert, State.HELD, actor=_ACTOR, why=str(problem))
