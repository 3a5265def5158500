"""The people who sign in to the console, and who may change what about them."""

import re
import secrets
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from django.contrib.auth import SESSION_KEY, hashers, password_validation
from django.contrib.sessions.models import Session
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.directory import access, addresses, grants
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, Role, User, fold
from tocsin.errors import Problem, did_you_mean

_USERNAME = re.compile(r"[a-z0-9][a-z0-9._@-]{0,149}")
_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"
_PASSWORDS_REMEMBERED = 4  # Besides the present one. Each costs a slow hash at every change.
_STAND_INS = ("alternate", "supervisor")
_DETAILS = ("name", "agency", "roles", "phone", "email", "language", *_STAND_INS, "is_active")
_NEWS = ("news_by_phone", "news_by_email")


class BadDetail(Problem):
    """A problem with one field, which a form can show beside it."""

    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field = field


def find(username: str) -> User:
    if user := User.objects.filter(username=fold(username)).first():
        return user
    hint = did_you_mean(username, User.objects.values_list("username", flat=True))
    raise Problem(f'There is no user "{username}".' + (hint or " `tocsin user list` shows them."))


def within(agency: Agency) -> QuerySet[User]:
    """Its users and those of the agencies below it."""
    return User.objects.filter(agency__in=agency.with_those_below()).select_related("agency").order_by("name")


def create(
    *,
    username: str,
    name: str,
    agency: Agency,
    roles: Iterable[str],
    password: str,
    phone: str = "",
    email: str = "",
    must_change_password: bool = True,
    actor: str,
    alternate: User | None = None,
    supervisor: User | None = None,
) -> User:
    user = User(username=username, name=name, agency=agency, roles=list(roles), phone=phone, email=email)
    user.alternate, user.supervisor = alternate, supervisor
    _take_password(user, password, must_change=must_change_password)
    with transaction.atomic():
        vet(user)
        user.save()
        log.record(
            actor, "user.created", user.actor, _described(user, [f for f in _DETAILS if getattr(user, f)])
        )
    return user


def vet(new: User) -> None:
    """Puts the details of a user who is yet to be stored in order, or says what is wrong with them."""
    new.username = fold(new.username)
    if not _USERNAME.fullmatch(new.username):
        raise BadDetail("username", _("A username has letters a to z, digits and . _ @ - only."))
    if User.objects.filter(username=new.username).exists():
        raise BadDetail("username", _("The username “%s” is taken.") % new.username)
    _put_in_order(new)


@transaction.atomic
def edit(user: User, *, by: User, **details: Any) -> list[str]:
    """A manager's change. Returns the fields that changed."""
    by.refresh_from_db()  # Two administrators may be removing each other at this moment.
    before, after = _before_and_after(user, details)
    access.demand(by, Right.MANAGE, before.agency)
    access.demand(by, Right.MANAGE, after.agency)
    if user == by and {"roles", "agency", "phone", "email"} & set(_differences(before, after)):
        raise access.NotAllowed(_("Your own roles, agency, phone and email cannot be changed here."))
    changed = _store(before, after, by)
    if _administers(before) and not any(map(_administers, _at_or_above(before.agency))):
        raise BadDetail("is_active", _("The last active administrator cannot be removed."))
    if "agency" in changed or not after.is_active:
        grants.end_all(after, actor=by.actor)
    if "agency" in changed:
        _stop_standing_in(after, by)
    if not after.is_active:
        end_sessions(after)
    user.refresh_from_db()
    return changed


@transaction.atomic
def edit_own(user: User, **details: str) -> list[str]:
    assert details.keys() <= {"phone", "email", "language", *_NEWS}
    changed = _store(*_before_and_after(user, details), user)
    user.refresh_from_db()
    return changed


def address(field: str, text: str) -> str:
    """A user's `phone` or `email` as it is stored."""
    medium = Medium.EMAIL if field == "email" else Medium.SMS
    try:
        return addresses.normalise(medium, text, Hub.get().country) if text.strip() else ""
    except Problem as problem:
        raise BadDetail(field, str(problem)) from None


def readable_secret(*, groups: int = 4) -> str:
    """Easy to read out and to type. Each group holds almost 20 bits."""
    return "-".join("".join(secrets.choice(_UNMISTAKABLE) for _c in range(4)) for _g in range(groups))


def change_password(user: User, password: str) -> None:
    """Ends every session, since each is tied to the password it began with."""
    if user.check_password(password):
        raise BadDetail("password", _("Choose a password other than the present one."))
    if any(hashers.check_password(password, past) for past in user.past_passwords):
        raise BadDetail("password", _("You have used that password before. Choose a new one."))
    _take_password(user, password, must_change=False)
    _store_password(user, user.actor, "user.password_changed")


def password_is_old(user: User) -> bool:
    """They are asked for a new one and never made to, since that could come in the middle of a warning."""
    days = Hub.get().password_days
    return bool(days) and user.password_set_at + timedelta(days=days) <= timezone.now()


def reset_password(user: User, *, actor: str) -> str:
    password = readable_secret()
    _take_password(user, password, must_change=True)
    _store_password(user, actor, "user.password_reset")
    return password


def end_sessions(user: User) -> None:
    for session in Session.objects.filter(expire_date__gt=timezone.now()):
        if session.get_decoded().get(SESSION_KEY) == str(user.pk):
            session.delete()


def _take_password(user: User, password: str, *, must_change: bool) -> None:
    """Hashing is slow, so it is kept out of transactions, where it would hold up warnings."""
    try:
        password_validation.validate_password(password, user)
    except ValidationError as error:
        raise BadDetail("password", " ".join(error.messages)) from None
    if user.password and not user.must_change_password:
        user.past_passwords = [user.password, *user.past_passwords][:_PASSWORDS_REMEMBERED]
    user.set_password(password)
    user.must_change_password, user.password_set_at = must_change, timezone.now()


@transaction.atomic
def _store_password(user: User, actor: str, action: str) -> None:
    user.save(update_fields=["password", "must_change_password", "password_set_at", "past_passwords"])
    log.record(actor, action, user.actor)


def _before_and_after(user: User, details: dict[str, Any]) -> tuple[User, User]:
    before, after = User.objects.select_for_update().get(pk=user.pk), User.objects.get(pk=user.pk)
    for field, value in details.items():
        setattr(after, field, value)
    before.roles = [role for role in Role.values if role in before.roles]
    _put_in_order(after, stand_ins=not details.keys().isdisjoint({"agency", *_STAND_INS}))
    return before, after


def _put_in_order(user: User, *, stand_ins: bool = True) -> None:
    user.name = " ".join(user.name.split()) or user.username
    user.phone, user.email = address("phone", user.phone), address("email", user.email)
    choose = _("Choose one or more of these roles: %s.") % ", ".join(Role.values)
    if not user.roles or not set(user.roles) <= set(Role.values):
        raise BadDetail("roles", choose)
    user.roles = [role for role in Role.values if role in user.roles]
    for field in _STAND_INS if stand_ins else ():
        other = getattr(user, field)
        if other and (other == user or not access.answers_for(other.agency, user.agency)):
            raise BadDetail(field, _("Choose someone else, from the same agency or one above it."))


def _differences(before: User, after: User) -> list[str]:
    return [field for field in (*_DETAILS, *_NEWS) if getattr(before, field) != getattr(after, field)]


def _store(before: User, after: User, by: User) -> list[str]:
    if changed := _differences(before, after):
        after.save(update_fields=changed)
        log.record(by.actor, "user.changed", after.actor, _described(after, changed))
    return changed


def _described(user: User, fields: list[str]) -> str:
    def shown(value: object) -> str:
        if isinstance(value, list):
            return ", ".join(value)
        return value.actor if isinstance(value, User) else "none" if value in (None, "") else str(value)

    return "; ".join(f"{field} = {shown(getattr(user, field))}" for field in fields)


def _administers(user: User) -> bool:
    return Role.ADMINISTRATOR in access.roles(user)


def _at_or_above(agency: Agency) -> QuerySet[User]:
    return User.objects.filter(agency__in=list(agency.chain()))


def _stop_standing_in(moved: User, by: User) -> None:
    """An alternate may approve for whom they stand in, which must not outlast their leaving the agency."""
    for field in _STAND_INS:
        for user in User.objects.filter(**{field: moved}).exclude(agency__in=moved.agency.with_those_below()):
            setattr(user, field, None)
            user.save(update_fields=[field])
            log.record(by.actor, "user.changed", user.actor, _described(user, [field]))
