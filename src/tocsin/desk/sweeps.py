"""The regular look at every source and piece of equipment, and the reminder when it is late."""

from collections.abc import Collection
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Shift
from tocsin.audit import log
from tocsin.desk import logbook, texts
from tocsin.desk.models import LogEntry, Routine
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, User
from tocsin.errors import Problem

_MOST_CHECKS = 40


def routine(agency: Agency) -> Routine:
    return Routine.objects.filter(agency=agency).first() or Routine(agency=agency)


def checklist(agency: Agency) -> list[str]:
    return routine(agency).checklist or [
        _("Every source is answering and has been read"),
        _("Every channel is working"),
        _("The hotline has a dial tone"),
        _("Mains, back-up power and internet are up"),
        _("Open incidents have been looked at"),
    ]


@transaction.atomic
def set_routine(user: User, *, checklist: list[str], **values: Any) -> None:
    access.demand(user, Right.GRANT)
    if len(checklist) > _MOST_CHECKS:
        raise Problem(_("A checklist can have %d items at most.") % _MOST_CHECKS)
    values["checklist"] = list(dict.fromkeys(map(texts.line, checklist)))
    Routine.objects.update_or_create(agency=user.agency, defaults=values)
    log.record(user.actor, "duty.routine_changed", f"agency:{user.agency.code}")


def last(agency: Agency) -> LogEntry | None:
    return logbook.entries(agency).filter(kind=LogEntry.Kind.SWEEP).first()


def due_at(agency: Agency) -> datetime | None:
    """None while nobody is on duty. The clock runs on through a change of shift."""
    shift, minutes = on_call.serving(agency, Shift.Post.MONITOR).first(), routine(agency).sweep_minutes
    if not (shift and minutes):
        return None
    interval, swept = timedelta(minutes=minutes), last(agency)
    was_manned = (
        swept
        and agency.shifts.filter(
            post=Shift.Post.MONITOR, starts_at__lt=shift.starts_at, ends_at__gte=shift.starts_at - interval
        ).exists()
    )
    if swept and (was_manned or swept.at > shift.starts_at):
        return swept.at + interval
    return shift.starts_at + interval


@transaction.atomic
def record(user: User, in_order: Collection[str], remark: str = "") -> None:
    checks = [(item, item in in_order) for item in checklist(user.agency)]
    wanting = [item for item, is_well in checks if not is_well]
    if wanting and not remark.strip():
        raise Problem(_("Tick every item, or say what is wrong with those that you left."))
    logbook.write(user, LogEntry.Kind.SWEEP, text=remark, checks=checks)
    if wanting:
        logbook.tell_coordinator(user, "A sweep found a problem", remark, f"Not ticked: {'; '.join(wanting)}")


def remind() -> None:
    """The monitor when it is due. One interval later, and once only, the coordinator as well."""
    now = timezone.now()
    for agency in Agency.objects.filter(shifts__ends_at__gt=now).distinct():
        if not (due := due_at(agency)) or due > now:
            continue
        kept = routine(agency)
        long_overdue = due + timedelta(minutes=kept.sweep_minutes)
        is_long_overdue = long_overdue <= now
        if kept.reminded_at and kept.reminded_at >= (long_overdue if is_long_overdue else due):
            continue
        told = on_call.of_posts(agency, Shift.Post.MONITOR)
        if is_long_overdue:
            told += on_call.of_posts(agency, Shift.Post.COORDINATOR) or on_call.officers(agency)
        hub = Hub.get()
        text = f"It was due at {due.astimezone(hub.zone):%H:%M}. {hub.url}/console/duty/"
        with transaction.atomic():
            Routine.objects.update_or_create(agency=agency, defaults={"reminded_at": now})
            notices.send(told, "The sweep is overdue", text)
