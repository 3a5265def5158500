"""How far an alert has got."""

from collections import Counter
from typing import Any

from django.utils import timezone

from tocsin.alerts import silent_tests
from tocsin.alerts.models import Alert, State
from tocsin.delivery import tallies
from tocsin.delivery.models import GONE_OUT, Plan, Status

_AS_REPORTED = (Status.QUEUED, *GONE_OUT, Status.FAILED, Status.SKIPPED)


def report(alert: Alert) -> dict[str, Any]:
    alert = Alert.objects.get(pk=alert.pk)
    done = is_done(alert)  # Asked first, so that it is never true beside counts from before it was.
    counts = Counter[int]()
    for _, _, status, _, count in tallies.recent(plan_of(alert), is_done=done):
        counts[status] += count
    return {
        "id": str(alert.pk),
        "state": alert.state,
        "findings": findings(alert),
        "done": done,
        "deliveries": {str(status.label): counts[status] for status in _AS_REPORTED},
    }


def plan_of(alert: Alert) -> int | None:
    return Plan.objects.filter(alert=alert).values_list("pk", flat=True).first()


def is_done(alert: Alert) -> bool:
    plan = Plan.objects.filter(alert=alert).first()
    if alert.state == State.RELEASED and (plan is None or plan.planned_revision < alert.revision):
        return False
    if alert.state == State.LOGGED and not (plan and plan.planned_revision):
        return not _is_for_test_partners(alert)
    return alert.state != State.SCHEDULED and not (plan and plan.batches.exists())


def findings(alert: Alert) -> list[dict[str, str]]:
    """Those of its intake, then those of its planning."""
    return [
        *alert.findings,
        *(Plan.objects.filter(alert=alert).values_list("findings", flat=True).first() or ()),
    ]


def _is_for_test_partners(alert: Alert) -> bool:
    if not silent_tests.is_silent_test(alert) or alert.expires_at <= timezone.now():
        return False
    return silent_tests.has_partner(None)
