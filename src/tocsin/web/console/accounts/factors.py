"""A user's second factors: an authenticator app, sent codes and recovery codes."""

import base64
import secrets
import unicodedata
from contextlib import suppress

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django_otp.oath import TOTP  # type: ignore[import-untyped]

from tocsin.audit import log
from tocsin.directory import sealing, users
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.web.console.accounts import lockout, sent_codes
from tocsin.web.console.accounts.digests import digest
from tocsin.web.console.accounts.lockout import Door
from tocsin.web.models import Factors, RecoveryCode

RECOVERY_CODE = "recovery code"
_CODES_IN_A_SET = 10


class WrongCode(Problem):
    """It is none of the user's."""


class UsedCode(Problem):
    """It was right once."""


def prove(user: User, typed: str, door: Door, *, new_app_key: str = "") -> str:
    """Uses the code up and names its factor, or raises. Call it outside a transaction, so failures count.

    A code from `new_app_key` is taken too, and makes that the user's app.
    """
    if not (code := _plain(typed)):
        raise WrongCode(_("Enter a security code."))
    lockout.take_try(user.username, door)
    try:
        factor = _use(user, code, new_app_key)
    except UsedCode:
        lockout.give_back(user.username, door)  # A double click is no guess.
        log.record(user.actor, "code.reused", user.actor, door.value)
        raise
    except WrongCode:
        lockout.record_failure(user, door, "code.refused")
        raise
    lockout.forget(user.username, door)
    return factor


def needs_setting_up(user: User) -> bool:
    """A password of the user's own and an address that takes codes are two factors as they stand."""
    stage = Factors.of(user).stage
    if stage == Factors.Stage.NEW:
        return user.must_change_password or not sent_codes.destinations(user)
    return stage == Factors.Stage.RESET


def has_app(user: User) -> bool:
    return bool(Factors.of(user).sealed_app_key)


def new_app_key() -> str:
    return base64.b32encode(secrets.token_bytes(20)).decode()


def app_step(key: str, typed: str) -> int | None:
    """The half-minute in which an app with this key shows the code, if that is now or next to now."""
    code, totp = _plain(typed), TOTP(base64.b32decode(key))
    totp.time = timezone.now().timestamp()
    if len(code) == totp.digits and code.isdecimal() and totp.verify(int(code), tolerance=1):
        return int(totp.t())
    return None


@transaction.atomic
def set_app(user: User, key: str, step: int) -> None:
    fields = {"stage": Factors.Stage.IN_USE, "sealed_app_key": sealing.seal(key), "last_app_step": step}
    Factors.objects.update_or_create(user=user, defaults=fields)
    log.record(user.actor, "user.app_set", user.actor)


@transaction.atomic
def remove_app(user: User) -> None:
    Factors.objects.filter(user=user).update(sealed_app_key="")
    log.record(user.actor, "user.app_removed", user.actor)


def demand_daily_factor(*, app: bool, user: User) -> None:
    """Recovery codes run out, so nobody may leave themselves with those alone."""
    if not app and not sent_codes.destinations(user):
        raise Problem(
            _("You would have no way to get a code. Keep an app, or an address the hub can send to.")
        )


def recovery_codes_left(user: User) -> int:
    return RecoveryCode.objects.filter(user=user).count()


def add_recovery_code(user: User) -> str:
    code = users.readable_secret(groups=3)
    RecoveryCode.objects.create(user=user, digest=digest(user.pk, _plain(code)))
    return code


@transaction.atomic
def renew_recovery_codes(user: User) -> list[str]:
    RecoveryCode.objects.filter(user=user).delete()
    log.record(user.actor, "user.recovery_codes_made", user.actor)
    return [add_recovery_code(user) for _number in range(_CODES_IN_A_SET)]


@transaction.atomic
def reset(user: User, *, actor: str) -> None:
    Factors.objects.update_or_create(user=user, defaults={"stage": Factors.Stage.RESET, "sealed_app_key": ""})
    RecoveryCode.objects.filter(user=user).delete()
    sent_codes.end_all(user)
    users.end_sessions(user)
    log.record(actor, "user.factors_reset", user.actor)


@transaction.atomic
def _use(user: User, code: str, new_app_key: str) -> str:
    factors, _created = Factors.objects.select_for_update().get_or_create(user=user)
    if new_app_key and (step := app_step(new_app_key, code)):
        set_app(user, new_app_key, step)
        factor = "app"
    else:
        factor = _match(user, factors, code)
        factors.stage = Factors.Stage.IN_USE
        factors.save()
    sent_codes.end_all(user)
    log.record(user.actor, "code.accepted", user.actor, factor)
    return factor


def _match(user: User, factors: Factors, code: str) -> str:
    if sent_codes.matches(user, code):
        return "sent code"
    if RecoveryCode.objects.filter(user=user, digest=digest(user.pk, code)).delete()[0]:
        return RECOVERY_CODE
    if step := _own_app_step(factors, code):
        if step <= factors.last_app_step:
            raise UsedCode(
                _(
                    "That code was already used, and each works only once. "
                    "Wait for your app to show the next one, which takes at most 30 seconds."
                )
            )
        factors.last_app_step = step
        return "app"
    if sent_codes.has_ended(user, code):
        raise UsedCode(_("That code was already used or has expired. Ask for a new one."))
    raise WrongCode(_("That code is not right."))


def _own_app_step(factors: Factors, code: str) -> int | None:
    with suppress(Problem):  # There is no app, or the key that sealed it is lost.
        return app_step(sealing.unseal(factors.sealed_app_key), code)
    return None


def _plain(typed: str) -> str:
    """Without spaces or hyphens, and with the digits of any script as 0 to 9."""
    return "".join(str(unicodedata.decimal(c, c)) for c in typed[:100].casefold() if c.isalnum())
