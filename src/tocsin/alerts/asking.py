"""Telling approvers that an alert waits, reminding them, and passing over those who stay silent."""

from datetime import timedelta

from django.utils import timezone

from tocsin.alerts import chain, corrections, notices
from tocsin.alerts.models import Alert, State
from tocsin.audit import log


def waiting_level(alert: Alert) -> chain.Level | None:
    """The level whose answer an alert in review lacks."""
    if alert.state != State.IN_REVIEW:
        return None
    originals = corrections.originals(alert.message)
    # Judged as when it was last moved: lead time that has since grown short leaves the question open.
    levels = chain.required(alert.agency, alert.message, originals, alert.asked_at or timezone.now())
    given = len(chain.approvals(alert))
    return levels[given] if given < len(levels) else chain.Level(alert.agency)


def begin(alert: Alert) -> None:
    alert.asked_at, alert.times_asked = timezone.now(), 0
    ask(alert)


def ask(alert: Alert) -> None:
    level = waiting_level(alert)
    if level is None:
        return
    alert.times_asked += 1
    turns = alert.agency.reminders + 1
    asked = chain.asked_so_far(alert, level)
    if not asked:
        notices.tell_officers(alert, notices.WAITING, "Nobody is able to approve it.")
    elif alert.times_asked > turns * len(asked):
        notices.tell_officers(alert, notices.UNANSWERED)
    else:
        subject = notices.REMINDER if (alert.times_asked - 1) % turns else notices.WAITING
        notices.tell_users(alert, asked[-1], subject)
        log.record("clock", "alert.asked", str(alert.pk), ", ".join(user.username for user in asked[-1]))
    is_last = alert.times_asked > turns * len(asked)
    alert.ask_again_at = None if is_last else timezone.now() + timedelta(minutes=alert.agency.remind_minutes)
    alert.save(update_fields=["asked_at", "times_asked", "ask_again_at"])
