"""Changes to an account that its owner must hear of, so that one made by someone else is noticed."""

from collections.abc import Iterable
from typing import Any

from django.contrib.sessions.backends.db import SessionStore
from django.db import transaction
from django.utils import timezone

from tocsin.alerts import notices
from tocsin.directory import grants, users
from tocsin.directory.models import Grant, Hub, User
from tocsin.web.console.accounts import factors, lockout, sent_codes

_UNEXPECTED = "If you did not expect this, tell your administrator at once."


@transaction.atomic
def edit(user: User, *, by: User, **details: Any) -> None:
    former = user.addresses
    users.edit(user, by=by, **details)
    _leave_addresses(user, former)


@transaction.atomic
def change_own_addresses(user: User, *, phone: str, email: str) -> None:
    former = user.addresses
    users.edit_own(user, phone=phone, email=email)
    _leave_addresses(user, former)


def reset_password(user: User, *, actor: str) -> str:
    password = users.reset_password(user, actor=actor)
    lockout.unlock(user, actor=actor)
    _tell(user.addresses, "Your console password was reset", _UNEXPECTED)
    return password


@transaction.atomic
def reset_factors(user: User, *, actor: str) -> None:
    factors.reset(user, actor=actor)
    _tell(user.addresses, "Your second factor was reset", _UNEXPECTED)


def reset_everything(user: User, *, actor: str) -> str:
    """The password first, so that there is no moment when the old one alone would let someone in."""
    password = reset_password(user, actor=actor)
    reset_factors(user, actor=actor)
    return password


@transaction.atomic
def lend(user: User, role: str, *, hours: int, reason: str, by: User) -> None:
    grant = grants.lend(user, role, hours=hours, reason=reason, by=by)
    until = timezone.localtime(grant.ends_at, Hub.get().zone)
    _tell(user.addresses, f"You may act as {role} until {until:%d %b %H:%M}", f"From {by}. {grant.reason}")


@transaction.atomic
def revoke(grant: Grant, *, by: User) -> None:
    grants.revoke(grant, by=by)
    _tell(grant.user.addresses, f"You may no longer act as {grant.role}", f"Revoked by {by}.")


def tidy() -> None:
    sent_codes.tidy()
    lockout.tidy()
    SessionStore.clear_expired()


def _leave_addresses(user: User, former: list[str]) -> None:
    if former != user.addresses:
        sent_codes.end_all(user)
        _tell(former, "Your phone or email for the console was changed", _UNEXPECTED)


def _tell(addresses: Iterable[str], subject: str, text: str) -> None:
    if addresses:
        notices.send(addresses, subject, text)
