"""The states of an alert, and the one door between them."""

from django.db import transaction
from django.utils import timezone

from tocsin import broker, cap, home
from tocsin.alerts import replies, scope
from tocsin.alerts.models import Alert, Content, State
from tocsin.audit import log
from tocsin.directory.models import Hub
from tocsin.errors import Problem

ENDED = {State.SUPERSEDED, State.CANCELLED, State.EXPIRED}
_ONWARD = {State.HELD, State.IN_REVIEW, State.SCHEDULED, State.RELEASED, *ENDED}

UNDECIDED = (State.DRAFT, State.IN_REVIEW, State.HELD, State.SCHEDULED)  # They may yet go out.

NEXT: dict[str, set[State]] = {
    State.DRAFT: {State.LOGGED, State.REJECTED, *_ONWARD},
    State.HELD: {State.DRAFT, State.REJECTED, *ENDED},
    # Again in review, for the next level. A silent test is logged once it is approved.
    State.IN_REVIEW: {State.DRAFT, State.LOGGED, State.REJECTED, *_ONWARD},
    State.SCHEDULED: {State.DRAFT, State.REJECTED, State.HELD, State.RELEASED, *ENDED},
    State.RELEASED: ENDED,
}


class WrongState(Problem):
    """The alert is not where this step begins."""


def can_move(alert: Alert, to: State) -> bool:
    return to in NEXT.get(alert.state, ())


@transaction.atomic
def move(alert: Alert, to: State, *, actor: str, why: str = "") -> None:
    """Changes the state, or refuses. Releasing freezes the CAP and makes the alert due for delivery."""
    if not can_move(alert, to):
        raise WrongState(f"The alert is {alert.state}, so it cannot become {to}.")
    now = timezone.now()
    released_at = now if to is State.RELEASED else alert.released_at
    as_we_saw_it = Alert.objects.filter(pk=alert.pk, state=alert.state)
    if not as_we_saw_it.update(state=to, changed_at=now, released_at=released_at):
        raise WrongState("Someone else has just acted on this alert. Look at it again.")
    alert.state, alert.changed_at, alert.released_at = to, now, released_at
    if to is State.RELEASED:
        broker.call("plan")
        Content.objects.filter(alert=alert).update(signed=signed(alert.message))
        if readership := scope.readership_of(alert.message, Hub.get()):
            alert.addressees.set(readership.agencies)
    if to is State.DRAFT:
        alert.decisions.update(void=True)
        # A page that was opened before this must not act on what is submitted next.
        alert.version, alert.not_before = alert.version + 1, None
        alert.save(update_fields=["version", "not_before"])
    log.record(actor, f"alert.{to}", str(alert.pk), why)
    if to is State.RELEASED or not released_at:
        replies.tell_outcome(alert, why)


def signed(message: cap.Alert) -> bytes:
    xml = cap.write(message, Hub.get().profile.cap_version)
    return cap.sign(xml, home.read_key(home.signing_key_file()), home.read_key(home.certificate_file()))
