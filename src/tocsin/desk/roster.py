"""Putting people on duty and on call, and handing the desk over."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Shift
from tocsin.audit import log
from tocsin.desk import dossiers, logbook
from tocsin.desk.models import LogEntry
from tocsin.desk.sections import when
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, User
from tocsin.errors import Problem

USUAL_SHIFT = timedelta(hours=8)
# Every shift ends, so that pages never go on for good to someone who forgot to sign off.
_LONGEST_SHIFT = timedelta(days=31)


def may_arrange(by: User, person: User) -> bool:
    """Their own shifts or, for a coordinator, anyone's."""
    return by == person or access.may(by, Right.GRANT, person.agency)


@transaction.atomic
def add(by: User, user: User, post: str, starts_at: datetime | None, ends_at: datetime | None) -> Shift:
    _demand(by, user)
    return _begin(by, user, post, starts_at or timezone.now(), ends_at)


@transaction.atomic
def end(by: User, shift: Shift) -> None:
    _demand(by, shift.user)
    log.record(by.actor, "shift.ended", shift.user.actor, shift.post)
    if shift.starts_at > timezone.now():
        shift.delete()
    else:
        Shift.objects.filter(pk=shift.pk, ends_at__gt=timezone.now()).update(ends_at=timezone.now())


@transaction.atomic
def hand_over(by: User, to: User, text: str) -> None:
    """One commit ends the old shift and begins the new, so the desk is never empty in between."""
    if to == by or to.agency != by.agency:
        raise Problem(_("Hand over to someone else in your agency."))
    logbook.write(by, LogEntry.Kind.HANDOVER, subject=str(to), text=text)
    on_duty = on_call.serving(by.agency, Shift.Post.MONITOR)
    if not on_duty.filter(user=to).exists():
        _begin(by, to, Shift.Post.MONITOR, timezone.now(), None)
    for shift in on_duty.filter(user=by):
        end(by, shift)
    notices.send(to.addresses, "You are on duty", f"From {by}. {Hub.get().url}/console/duty/ {text}".strip())


def coordinators(agency: Agency) -> list[str]:
    """Their addresses, whether or not they are on call."""
    users = (user for user in agency.users.all() if access.may(user, Right.GRANT))
    return [address for user in users for address in user.addresses]


def off_duty(agency: Agency) -> list[User]:
    """Staff who are not at the desk, and can be reached."""
    at_the_desk = on_call.serving(agency, Shift.Post.MONITOR).values("user")
    others = agency.users.exclude(pk__in=at_the_desk).order_by("name")
    return [user for user in others if user.addresses and dossiers.is_staff(user)]


@transaction.atomic
def call_in(by: User, people: Collection[User], text: str) -> None:
    access.demand(by, Right.GRANT)
    if not people or not set(people) <= set(off_duty(by.agency)):
        raise Problem(_("Choose from your agency's staff who are off duty."))
    logbook.write(by, LogEntry.Kind.CALL_IN, subject=", ".join(map(str, people)), text=text)
    caller = ", ".join(filter(None, (str(by), by.phone)))
    addresses = (address for person in people for address in person.addresses)
    notices.send(addresses, "You are needed at the desk", f"From {caller}. {text}".strip())


def _begin(by: User, user: User, post: str, starts_at: datetime, ends_at: datetime | None) -> Shift:
    if not user.addresses:
        raise Problem(_("%s has no phone number or email address, and could not be paged.") % user)
    if not dossiers.is_staff(user) and (post == Shift.Post.MONITOR or access.measure_on(user)):
        raise Problem(_("%s has no right to act on an incident, and could not answer a page.") % user)
    if starts_at.year > timezone.now().year + 1 or starts_at < timezone.now() - _LONGEST_SHIFT:
        raise Problem(_("Check the day on which the shift begins."))
    ends_at = ends_at or starts_at + USUAL_SHIFT
    if ends_at <= max(starts_at, timezone.now()):
        raise Problem(_("A shift must end after it begins, and not in the past."))
    if ends_at - starts_at > _LONGEST_SHIFT:
        raise Problem(_("A shift can last %d days at most.") % _LONGEST_SHIFT.days)
    theirs = on_call.shifts(user.agency).filter(user=user, post=post)
    if covering := theirs.filter(
        starts_at__lte=starts_at, ends_at__gte=ends_at - timedelta(minutes=1)
    ).first():
        return covering
    log.record(by.actor, "shift.added", user.actor, f"{post}, {when(starts_at)} to {when(ends_at)}")
    return Shift.objects.create(
        agency=user.agency, user=user, post=post, starts_at=starts_at, ends_at=ends_at
    )


def _demand(by: User, person: User) -> None:
    if not may_arrange(by, person):
        raise access.NotAllowed(_("Only a coordinator can arrange someone else's shifts."))
