"""The moves that time alone makes."""

from django.db import transaction
from django.utils import timezone

from tocsin.alerts import intake, lifecycle, notices
from tocsin.alerts.judging import Case
from tocsin.alerts.models import Alert, State
from tocsin.errors import Problem

_ACTOR = "clock"


def tick() -> None:
    now = timezone.now()
    open_alerts = Alert.objects.filter(state__in=lifecycle.NEXT.keys() - {State.DRAFT})
    due = open_alerts.filter(expires_at__lte=now) | open_alerts.filter(
        state=State.SCHEDULED, release_at__lte=now
    )
    for pk in due.values_list("pk", flat=True):
        with transaction.atomic():
            if alert := due.filter(pk=pk).first():
                if alert.expires_at <= now:
                    lifecycle.move(alert, State.EXPIRED, actor=_ACTOR)
                else:
                    _release(alert)


def _release(alert: Alert) -> None:
    try:
        intake.advance(alert, Case(alert.message, alert.agency), actor=_ACTOR, approved=True)
    except Problem as problem:  # The agency's authority may have changed while the alert waited.
        alert.refresh_from_db()
        notices.tell_officers(alert, notices.HELD, str(problem))
        lifecycle.move(alert, State.HELD, actor=_ACTOR, why=str(problem))
