"""What each role may do."""

from enum import StrEnum

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.directory.models import Agency, Measure, Role, User
from tocsin.errors import Problem


class Right(StrEnum):
    VIEW = "view"
    WRITE = "write"  # Begin a new alert.
    APPROVE = "approve"
    EDIT = "edit"  # Change, submit or correct an alert that someone else began.
    OPERATE = "operate"  # Resend, and test channels.
    GRANT = "grant"  # Lend a role for a time.
    AUDIT = "audit"
    MANAGE = "manage"  # The users, agencies, groups and tokens of one's agency and those below it.
    CONFIGURE = "configure"  # What the whole hub shares: recipients, areas, channels and wording.


# Administering grants no sending, and sending no administering.
_RIGHTS: dict[str, set[Right]] = {
    Role.ADMINISTRATOR: {Right.MANAGE, Right.CONFIGURE, Right.AUDIT},
    Role.COORDINATOR: {Right.GRANT, Right.OPERATE, Right.AUDIT},
    Role.APPROVER: {Right.APPROVE, Right.EDIT},
    Role.AUTHOR: {Right.WRITE, Right.EDIT, Right.OPERATE},
    Role.MONITOR: {Right.OPERATE},
    Role.VIEWER: set(),
}


class NotAllowed(Problem):
    """The user's roles or agency do not cover this."""


def measure_on(user: User) -> str:
    """The measure that they are under now, if any."""
    return "" if user.measure_ends_at and user.measure_ends_at <= timezone.now() else user.measure


def roles(user: User) -> set[str]:
    """Their own, and those lent to them that have not lapsed, less what a measure takes away."""
    measure = measure_on(user)
    if not user.is_active or measure == Measure.REVOKED:
        return set()
    if measure == Measure.SUSPENDED:
        return {Role.VIEWER}
    if measure == Measure.PROBATION:  # They may work, but not vouch for the work of others.
        return {Role.VIEWER, *user.roles} - {Role.APPROVER, Role.COORDINATOR}
    return {*user.roles, *user.grants.filter(ends_at__gt=timezone.now()).values_list("role", flat=True)}


def rights(user: User) -> set[Right]:
    held = {right for role in roles(user) for right in (Right.VIEW, *_RIGHTS.get(role, ()))}
    return held if user.agency.parent_id is None else held - {Right.CONFIGURE}


def answers_for(agency: Agency, other: Agency) -> bool:
    """Whether the agency is the other one or stands above it."""
    return agency in other.chain()


def may(user: User, right: Right, within: Agency | None = None) -> bool:
    return right in rights(user) and (within is None or answers_for(user.agency, within))


def demand(user: User, right: Right, within: Agency | None = None) -> None:
    if not may(user, right, within):
        raise NotAllowed(_("Your roles do not allow this."))
