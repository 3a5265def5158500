"""The two steps of signing in. Between them Django knows no user: there is only a note in the session."""

from dataclasses import dataclass
from datetime import timedelta

from django.contrib import auth
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.audit.models import Entry
from tocsin.directory import sealing
from tocsin.directory.models import User, fold
from tocsin.errors import Problem
from tocsin.web.console.accounts import factors, lockout, middleware
from tocsin.web.console.accounts.digests import digest
from tocsin.web.console.accounts.lockout import Door

_NOTE = "half_way"
_TIME_FOR_SECOND_STEP = timedelta(minutes=20)
_BROWSER_KNOWN_FOR = timedelta(days=365)
_NOBODY = "unknown user"


@dataclass(frozen=True)
class HalfWay:
    """Someone who has given the right password."""

    user: User
    door: Door
    destination: str
    new_app_key: str  # Offered only to a user who has no second factor yet.


def give_password(request: HttpRequest, username: str, password: str, destination: str) -> None:
    """Unknown names, deactivated users and wrong passwords all get the same answer."""
    username = fold(username)
    known = User.objects.filter(username=username).first()
    door = _door(request, known)
    lockout.take_try(username, door)
    user = auth.authenticate(request, username=username, password=password)
    if not isinstance(user, User):
        _record_failure(known, door)
        raise Problem(_("The username or the password is not right."))
    lockout.give_back(username, door)
    request.session.cycle_key()
    request.session[_NOTE] = {
        "user": user.pk,
        "password": user.get_session_auth_hash(),
        "until": (timezone.now() + _TIME_FOR_SECOND_STEP).timestamp(),
        "door": door.value,
        "destination": destination,
        "app_key": sealing.seal(factors.new_app_key()),
    }


def half_way(request: HttpRequest) -> HalfWay | None:
    note = request.session.get(_NOTE)
    if not note or note["until"] <= timezone.now().timestamp():
        return None
    user = User.objects.filter(pk=note["user"], is_active=True).first()
    if user is None or not constant_time_compare(note["password"], user.get_session_auth_hash()):
        return None
    key = sealing.unseal(note["app_key"]) if factors.needs_setting_up(user) else ""
    return HalfWay(user, Door(note["door"]), note["destination"], key)


def give_code(request: HttpRequest, visitor: HalfWay, code: str) -> str:
    """Signs them in, and names the factor that they used."""
    user = visitor.user
    factor = factors.prove(user, code, visitor.door, new_app_key=visitor.new_app_key)
    lockout.forget(user.username, Door.SIGNED_IN)
    del request.session[_NOTE]
    auth.login(request, user)
    middleware.note_activity(request)
    log.record(user.actor, "session.started", user.actor, factor)
    return factor


def remember_browser(response: HttpResponse, user: User) -> HttpResponse:
    """Its tries are then counted apart, so a stranger's guesses cannot keep the user from their own desk."""
    name, value = _mark(user)
    path = reverse("console:login")
    response.set_cookie(name, value, _BROWSER_KNOWN_FOR, path=path, httponly=True, samesite="Lax")
    return response


def leave(request: HttpRequest) -> None:
    if isinstance(request.user, User):
        log.record(request.user.actor, "session.ended", request.user.actor)
    auth.logout(request)


def _door(request: HttpRequest, user: User | None) -> Door:
    if user is not None:
        name, value = _mark(user)
        if constant_time_compare(request.COOKIES.get(name, ""), value):
            return Door.KNOWN_BROWSER
    return Door.NEW_BROWSER


def _mark(user: User) -> tuple[str, str]:
    """A cookie for each user, since a duty desk is shared. A new password makes it void."""
    return f"known{user.pk}", digest("browser", user.pk, user.password)


def _record_failure(user: User | None, door: Door) -> None:
    if user is not None:
        lockout.record_failure(user, door, "password.refused")
    # Unknown names never run out, and the log is for ever. The name itself may be a misplaced password.
    elif not Entry.objects.filter(subject=_NOBODY, at__gt=timezone.now() - timedelta(minutes=1)).exists():
        log.record("visitor", "password.refused", _NOBODY)
