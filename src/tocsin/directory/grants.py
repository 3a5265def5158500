"""Lending a role for a time. `access.roles` stops counting a grant the moment it ends."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Grant, Role, User
from tocsin.errors import Problem

LENDABLE = (Role.AUTHOR, Role.APPROVER)
MOST_HOURS = 72


def within(agency: Agency) -> QuerySet[Grant]:
    grants = Grant.objects.filter(user__agency__in=agency.with_those_below())
    return grants.select_related("user__agency", "granted_by")


@transaction.atomic
def lend(user: User, role: str, *, hours: int, reason: str, by: User) -> Grant:
    access.demand(by, Right.GRANT, user.agency)
    if user == by:
        raise access.NotAllowed(_("Nobody lends a role to themselves."))
    if role not in LENDABLE:
        raise Problem(_("Only the roles of author and approver can be lent."))
    if not 0 < hours <= MOST_HOURS:
        raise Problem(_("A role is lent for 1 to %d hours.") % MOST_HOURS)
    if not (reason := " ".join(reason.split())):
        raise Problem(_("Give a reason."))
    if not user.is_active:
        raise Problem(_("%s has been deactivated.") % user)
    if access.measure_on(user):
        raise Problem(_("%s is on probation, suspended or revoked, and cannot be lent a role.") % user)
    if role in user.roles:
        raise Problem(_("%s has this role already.") % user)
    # One grant for a role at a time, so that revoking it leaves no other in force.
    for earlier in _in_force(user).filter(role=role):
        _end(earlier, by.actor)
    ends_at = timezone.now() + timedelta(hours=hours)
    grant = user.grants.create(role=role, granted_by=by, reason=reason, ends_at=ends_at)
    log.record(by.actor, "grant.made", user.actor, f"{role} until {ends_at:%Y-%m-%d %H:%M} UTC: {reason}")
    return grant


@transaction.atomic
def revoke(grant: Grant, *, by: User) -> None:
    access.demand(by, Right.GRANT, grant.user.agency)
    if not _in_force(grant.user).filter(pk=grant.pk).exists():
        raise Problem(_("This authority has already ended."))
    _end(grant, by.actor)


def end_all(user: User, *, actor: str) -> None:
    for grant in _in_force(user):
        _end(grant, actor)


def _in_force(user: User) -> QuerySet[Grant]:
    return user.grants.filter(ends_at__gt=timezone.now())


def _end(grant: Grant, actor: str) -> None:
    grant.ends_at = timezone.now()
    grant.save(update_fields=["ends_at"])
    log.record(actor, "grant.revoked", grant.user.actor, grant.role)
