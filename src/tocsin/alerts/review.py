"""What people do to an alert that waits: approve it, edit it or reject it."""

from django.db import transaction

from tocsin import cap
from tocsin.alerts import intake, lifecycle
from tocsin.alerts.judging import Case
from tocsin.alerts.models import Alert, Content, State, key_of
from tocsin.audit import log
from tocsin.errors import Problem


@transaction.atomic
def approve(alert: Alert, *, actor: str) -> None:
    alert.refresh_from_db()
    if alert.state != State.IN_REVIEW:
        raise lifecycle.WrongState(f"The alert is {alert.state}, so it does not wait for approval.")
    if actor in alert.writers:
        raise Problem("Nobody approves what they wrote or edited. Ask a second person.")
    alert.approvers.append(actor)
    alert.save(update_fields=["approvers"])
    log.record(actor, "alert.approved", str(alert.pk))
    intake.advance(alert, Case(alert.message, alert.agency), actor=actor, approved=True)


@transaction.atomic
def edit(alert: Alert, message: cap.Alert, *, actor: str) -> None:
    """Replaces the content of an alert that has not gone out. Its approvals lapse and it is judged anew."""
    alert.refresh_from_db()
    if Alert.objects.filter(key=key_of(message.reference)).exclude(pk=alert.pk).exists():
        raise intake.Conflict("Another alert has this sender, identifier and sent time.")
    lifecycle.move(alert, State.DRAFT, actor=actor, why="Edited.")
    alert.approvers = []
    alert.writers = list(dict.fromkeys([*alert.writers, actor]))
    intake.describe(alert, message, cap.check(message))
    Content.objects.filter(alert=alert).update(message=cap.to_json(message))
    intake.advance(alert, Case(message, alert.agency), actor=actor)


def reject(alert: Alert, *, actor: str, why: str) -> None:
    lifecycle.move(alert, State.REJECTED, actor=actor, why=why)
