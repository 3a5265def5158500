"""Stops guessing. Tries count against a name, never an address: a whole ministry may share one."""

import math
from datetime import timedelta

from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django.utils.translation import ngettext

from tocsin.audit import log
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.web.console.accounts.digests import digest
from tocsin.web.models import Tries

Door = Tries.Door

MOST_TRIES = 5
_COOL_OFF = {
    Door.NEW_BROWSER: timedelta(minutes=15),
    Door.KNOWN_BROWSER: timedelta(minutes=15),
    Door.SIGNED_IN: timedelta(minutes=5),  # A warning may be waiting on it.
}


class Locked(Problem):
    """There have been too many wrong tries at this door."""


@transaction.atomic
def take_try(username: str, door: Door) -> None:
    """Counted before it is judged, so that guesses made all at once gain nothing."""
    now = timezone.now()
    tries, _ = Tries.objects.select_for_update().get_or_create(
        name_digest=digest(username), door=door, defaults={"forgotten_at": now}
    )
    if tries.forgotten_at <= now:
        tries.count = 0
    if tries.count >= MOST_TRIES:
        raise _locked(tries.forgotten_at - now)
    tries.count, tries.forgotten_at = tries.count + 1, now + _COOL_OFF[door]
    tries.save()


def give_back(username: str, door: Door) -> None:
    """This try was no guess. Earlier ones stand, or a known password would buy endless tries at the code."""
    _of(username).filter(door=door, count__gt=0).update(count=F("count") - 1)


def forget(username: str, *doors: Door) -> None:
    _of(username).filter(door__in=doors).delete()


@transaction.atomic
def record_failure(user: User, door: Door, action: str) -> None:
    actor = user.actor if door is Door.SIGNED_IN else "visitor"
    log.record(actor, action, user.actor, door.value)
    if _locks(user).filter(door=door).exists():
        log.record(actor, "user.locked", user.actor, door.value)


def is_locked(user: User) -> bool:
    return _locks(user).exists()


@transaction.atomic
def unlock(user: User, *, actor: str) -> None:
    if is_locked(user):
        log.record(actor, "user.unlocked", user.actor)
    forget(user.username, *Door)


def tidy() -> None:
    Tries.objects.filter(forgotten_at__lte=timezone.now()).delete()


def _of(username: str) -> QuerySet[Tries]:
    return Tries.objects.filter(name_digest=digest(username))


def _locks(user: User) -> QuerySet[Tries]:
    return _of(user.username).filter(count__gte=MOST_TRIES, forgotten_at__gt=timezone.now())


def _locked(left: timedelta) -> Locked:
    minutes = math.ceil(left / timedelta(minutes=1))
    text = ngettext(
        "Too many wrong tries. Wait %d minute, or ask your administrator to unlock your account.",
        "Too many wrong tries. Wait %d minutes, or ask your administrator to unlock your account.",
        minutes,
    )
    return Locked(text % minutes)
