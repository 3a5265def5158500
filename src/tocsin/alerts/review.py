"""What people do with an alert that has not gone out. Each step names the version that they saw."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import asking, authority, chain, checks, intake, lifecycle, notices
from tocsin.alerts.case import Case
from tocsin.alerts.judging import CLOSES_MORE, Verdict
from tocsin.alerts.models import Alert, Decision, State
from tocsin.alerts.speech import attaching
from tocsin.audit import log
from tocsin.directory.access import NotAllowed
from tocsin.directory.models import User
from tocsin.errors import Problem


class Stale(Problem):
    """The alert has been edited since the user saw it."""


class NeedsSecondFactor(Problem):
    """The step would release a real alert, and the user has not just proved who they are."""


@contextmanager
def acting_on(alert: Alert, version: int, *states: State) -> Iterator[None]:
    """One transaction, on the alert as it is stored. If the step fails, the object is as it was."""
    try:
        with transaction.atomic():
            alert.refresh_from_db(from_queryset=Alert.objects.select_for_update())
            if alert.state not in states:
                state = alert.get_state_display().lower()
                raise lifecycle.WrongState(_("The alert is now “%s”, so nothing was done.") % state)
            if alert.version != version:
                raise Stale(_("Someone has changed this alert since you opened it. Read it again."))
            yield
    except Problem:
        alert.refresh_from_db()
        raise


def submit(
    alert: Alert, user: User, *, version: int, confirmed: bool, not_before: datetime | None = None
) -> None:
    """Sends a draft or a mended held alert onward: to its approvers or, if it needs none, out."""
    authority.demand_edit(user, alert)
    attaching.prepare(alert)
    with acting_on(alert, version, State.DRAFT, State.HELD):
        if alert.state == State.HELD:
            lifecycle.move(alert, State.DRAFT, actor=user.actor)
            alert.findings = []  # They said why it was held. It is about to be judged anew.
        alert.writers.add(user)
        alert.not_before = not_before
        # A sender that is taken from the login names whoever issues the alert, not whoever began it.
        if alert.composed and user.agency == alert.agency and (sender := authority.sender_of(user)):
            alert.sender, alert.message = sender, replace(alert.message, sender=sender)
        alert.save(update_fields=["not_before", "sender"])
        _advance(alert, user, confirmed=confirmed)


def release_directly(alert: Alert, user: User, *, version: int, confirmed: bool) -> None:
    """For an alert in review whose lead time has meanwhile grown too short to wait."""
    authority.demand_edit(user, alert)
    with acting_on(alert, version, State.IN_REVIEW):
        if not chain.lead_time_is_short(alert.agency, alert.message, timezone.now()):
            raise NotAllowed(_("There is still time for this alert to be approved."))
        _advance(alert, user, confirmed=confirmed)


def approve(alert: Alert, user: User, *, version: int, confirmed: bool) -> None:
    with acting_on(alert, version, State.IN_REVIEW):
        _decide(alert, user, Decision.Kind.APPROVED)
        _advance(alert, user, confirmed=confirmed)


def approve_by_telephone(
    alert: Alert, recorder: User, approver: User, *, version: int, confirmed: bool
) -> None:
    """The approver is told at once, so that an approval they never gave does not go unnoticed."""
    authority.demand_edit(recorder, alert)
    if not alert.agency.phone_approval:
        raise NotAllowed(_("This agency does not take approvals by telephone."))
    with acting_on(alert, version, State.IN_REVIEW):
        _decide(alert, approver, Decision.Kind.APPROVED, recorded_by=recorder)
        notices.tell_users(alert, [approver], f"{recorder} has recorded your approval by telephone")
        _advance(alert, recorder, confirmed=confirmed)


def send_back(alert: Alert, user: User, *, version: int, reason: str) -> None:
    with acting_on(alert, version, State.IN_REVIEW):
        _decide(alert, user, Decision.Kind.RETURNED, _demand_reason(reason))
        lifecycle.move(alert, State.DRAFT, actor=user.actor)
        _tell_writers(alert, f"{user} has returned an alert", reason)


def reject(alert: Alert, user: User, *, version: int, reason: str) -> None:
    with acting_on(alert, version, State.IN_REVIEW):
        _decide(alert, user, Decision.Kind.REJECTED, _demand_reason(reason))
        lifecycle.move(alert, State.REJECTED, actor=user.actor)
        _tell_writers(alert, f"{user} has rejected an alert", reason)


def defer(alert: Alert, user: User, *, version: int, until: datetime, reason: str = "") -> None:
    """The alert stays in review, and the asking starts afresh at the given time."""
    with acting_on(alert, version, State.IN_REVIEW):
        if until >= alert.expires_at:
            raise Problem(_("The alert will have expired by then."))
        _decide(alert, user, Decision.Kind.DEFERRED, reason)
        turns = alert.agency.reminders + 1
        alert.ask_again_at, alert.times_asked = until, max(alert.times_asked - 1, 0) // turns * turns + 1
        alert.save(update_fields=["ask_again_at", "times_asked"])
        _tell_writers(alert, f"{user} has deferred an alert", reason)


def withdraw(alert: Alert, user: User, *, version: int) -> None:
    """Takes an alert back to be edited. Its approvals lapse."""
    authority.demand_edit(user, alert)
    with acting_on(alert, version, State.IN_REVIEW, State.SCHEDULED):
        lifecycle.move(alert, State.DRAFT, actor=user.actor, why="Taken back.")


def discard(alert: Alert, user: User, *, version: int, reason: str) -> None:
    """Closes a draft or a held alert. One that came from elsewhere needs a reason."""
    authority.demand_edit(user, alert)
    with acting_on(alert, version, State.DRAFT, State.HELD):
        why = reason if alert.composed else _demand_reason(reason)
        lifecycle.move(alert, State.REJECTED, actor=user.actor, why=why)


def _decide(
    alert: Alert, user: User, kind: Decision.Kind, reason: str = "", recorded_by: User | None = None
) -> None:
    level = asking.waiting_level(alert)
    if level is None or not chain.may_answer(user, alert, level):
        raise NotAllowed(
            _(
                "%s cannot answer for this alert. It needs an approver of this level "
                "who has not written, edited or approved it."
            )
            % user
        )
    alert.decisions.create(
        kind=kind, user=user, recorded_by=recorded_by, reason=reason, asked_at=alert.asked_at
    )
    detail = f"By telephone, from {user.actor}." if recorded_by else reason
    log.record((recorded_by or user).actor, f"decision.{kind}", str(alert.pk), detail)


def _advance(alert: Alert, user: User, *, confirmed: bool) -> None:
    """Raising here undoes the whole step, so the alert stays where it was."""
    intake.stamp(alert)
    verdict = intake.advance(alert, Case(alert.message, alert.agency), actor=user.actor)
    if not authority.oversees(user.agency, alert):
        raise Problem(_("It now reaches beyond the areas of %s, so you cannot send it.") % user.agency)
    findings = checks.in_console(alert.message, composed=alert.composed, verbatim=alert.verbatim)
    if found := obstacles(alert, verdict, findings):
        raise Problem(" ".join(found))
    if needs_second_factor(alert, verdict.state) and not confirmed:
        raise NeedsSecondFactor(_("Enter a code from your second factor to release a real alert."))


def obstacles(alert: Alert, verdict: Verdict | None, findings: Iterable[cap.Finding]) -> list[str]:
    """Why an officer cannot send it onward. No verdict means that it is outside the agency's authority."""
    errors = [finding for finding in findings if finding.level is cap.Level.ERROR]
    if verdict is None:
        return [error.message for error in errors if error.code.startswith("authority")]
    blocking = checks.blocking(alert, errors, verdict.originals)
    judged = set(verdict.findings)
    found = [error.message for error in blocking if error not in judged]
    found += [
        finding.message for finding in verdict.findings if alert.composed and finding.code == CLOSES_MORE
    ]
    if verdict.state is State.HELD:
        found += [gap.message for gap in verdict.gaps]
    elif verdict.state is State.EXPIRED:
        found.append(_("The alert has expired. Give it a later end."))
    elif verdict.release_at and verdict.release_at >= verdict.expires_at:
        found.append(_("The alert would expire before its release."))
    return list(dict.fromkeys(found))


def needs_second_factor(alert: Alert, outcome: State) -> bool:
    return alert.status == cap.Status.ACTUAL and outcome in (State.RELEASED, State.SCHEDULED)


def _demand_reason(reason: str) -> str:
    if not reason.strip():
        raise Problem(_("Give a reason."))
    return reason.strip()


def _tell_writers(alert: Alert, subject: str, reason: str) -> None:
    if writers := list(alert.writers.all()):
        notices.tell_users(alert, writers, subject, reason)
    else:
        notices.tell_officers(alert, subject, reason)
