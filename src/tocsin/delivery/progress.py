"""How far an alert has got."""

from typing import Any

from tocsin.alerts.models import Alert, State
from tocsin.delivery import ledger
from tocsin.delivery.models import Plan


def report(alert: Alert) -> dict[str, Any]:
    """Read in the order that work flows, so that `done` is never true beside counts from before it was."""
    alert = Alert.objects.get(pk=alert.pk)
    plan = Plan.objects.filter(alert=alert).first()
    to_plan = alert.state == State.RELEASED and (plan is None or plan.planned_revision < alert.revision)
    to_send = plan is not None and plan.batches.exists()
    return {
        "id": str(alert.pk),
        "state": alert.state,
        "findings": alert.findings + (plan.findings if plan else []),
        "done": not (to_plan or to_send or alert.state == State.SCHEDULED),
        "deliveries": ledger.counts(plan.pk if plan else None),
    }
