"""Telling approvers that an alert waits, reminding them, and passing over those who stay silent."""

from datetime import timedelta

from django.utils import timezone

from tocsin.alerts import chain, corrections, notices, siblings
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, State
from tocsin.audit import log
from tocsin.directory.models import User


def waiting_level(alert: Alert) -> chain.Level | None:
    """The level whose answer an alert in review lacks."""
    if alert.state != State.IN_REVIEW:
        return None
    if originals := corrections.originals(alert.message):
        originals += siblings.of(Case(alert.message, alert.agency), originals).replaced
    # Judged as when it was last moved: lead time that has since grown short leaves the question open.
    moved_at = alert.asked_at or timezone.now()
    levels = chain.required(alert.agency, alert.message, originals, moved_at, alert.local_authority)
    given = len(chain.approvals(alert))
    return levels[given] if given < len(levels) else chain.Level(alert.agency)


def begin(alert: Alert) -> None:
    alert.asked_at, alert.times_asked = timezone.now(), 0
    ask(alert)


def ask(alert: Alert) -> None:
    level = waiting_level(alert)
    if level is None:
        return
    lines = chain.lines(alert, level)
    turn, reminders = divmod(alert.times_asked, alert.agency.reminders + 1)
    if turn < len(lines):
        notices.tell_users(alert, lines[turn], notices.REMINDER if reminders else notices.WAITING)
        log.record("clock", "alert.asked", str(alert.pk), ", ".join(map(_reachability, lines[turn])))
        alert.times_asked += 1
    elif not alert.notices.filter(
        subject__endswith=notices.UNANSWERED, created_at__gte=alert.asked_at
    ).exists():
        notices.tell_officers(alert, notices.UNANSWERED, "" if lines else "Nobody is able to approve it.")
    # Even with nobody left to ask it looks again, for someone may be lent the role.
    alert.ask_again_at = timezone.now() + timedelta(minutes=alert.agency.remind_minutes)
    alert.save(update_fields=["asked_at", "times_asked", "ask_again_at"])


def _reachability(user: User) -> str:
    return str(user) if user.addresses else f"{user} (not told: no phone or email)"
