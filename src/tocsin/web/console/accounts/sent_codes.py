"""Codes by SMS and email."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import notices
from tocsin.alerts.models import Notice
from tocsin.audit import log
from tocsin.delivery.models import Batch, Variant
from tocsin.directory import addresses
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.tailoring.routes import Routes
from tocsin.web.console.accounts.digests import digest
from tocsin.web.models import SentCode

_LIFE_MINUTES = 10  # Networks are slow in a disaster.
_PAUSE = timedelta(seconds=30)
_MOST_UNUSED = 3
# The planner may copy a text just after it was blanked, so blanking is repeated for this long.
_WATCHED_FOR = timedelta(minutes=10)


def destinations(user: User) -> list[str]:
    """The user's addresses that a channel serves."""
    try:
        served = Routes(None).to_people
    except Problem:  # A broken channel must not keep out the administrator who has come to mend it.
        return []
    return [address for address in user.addresses if addresses.likely_medium(address) in served]


def masked(address: str) -> str:
    """Enough for its owner to know it."""
    name, at, domain = address.partition("@")
    return f"{name[0]}•••@{domain}" if at else f"•••{address[-3:]}"


@transaction.atomic
def send(user: User) -> list[str]:
    """Returns where it went. Earlier codes stay good, since they may arrive after this one is asked for."""
    if not (to := destinations(user)):
        raise Problem(_("The hub has no way to send you a code. Use your app or a recovery code."))
    if _live(user).filter(notice__created_at__gt=timezone.now() - _PAUSE).exists():
        raise Problem(_("A code is on its way. Give it half a minute before asking for another."))
    if _live(user).count() >= _MOST_UNUSED:
        raise Problem(_("Several codes are on their way. Enter any of them, or ask again in a few minutes."))
    code = f"{secrets.randbelow(10**6):06}"
    text = _("%(code)s. It works once, for %(minutes)d minutes. Tell it to nobody.")
    notice = notices.send(
        to,
        _("Security code"),
        text % {"code": code, "minutes": _LIFE_MINUTES},
        life=timedelta(minutes=_LIFE_MINUTES),
    )
    SentCode.objects.create(user=user, notice=notice, digest=digest(user.pk, code))
    log.record(user.actor, "code.sent", user.actor, ", ".join(map(masked, to)))
    return to


def matches(user: User, code: str) -> bool:
    return _live(user).filter(digest=digest(user.pk, code)).exists()


def has_ended(user: User, code: str) -> bool:
    return SentCode.objects.filter(user=user, digest=digest(user.pk, code)).exists() and not matches(
        user, code
    )


def end_all(user: User) -> None:
    _erase(_live(user))


@transaction.atomic
def tidy() -> None:
    now = timezone.now()
    _erase(SentCode.objects.filter(notice__expires_at__lte=now))
    SentCode.objects.filter(notice__expires_at__lte=now - _WATCHED_FOR).delete()


def _live(user: User) -> QuerySet[SentCode]:
    return SentCode.objects.filter(user=user, notice__expires_at__gt=timezone.now())


def _erase(codes: QuerySet[SentCode]) -> None:
    """Blanks each copy of the text, and expires what is unsent so that no empty message goes out."""
    now, pks = timezone.now(), list(codes.values_list("notice", flat=True))
    Notice.objects.filter(pk__in=pks, expires_at__gt=now).update(expires_at=now)
    Notice.objects.filter(pk__in=pks).update(text="")
    Variant.objects.filter(plan__notice__in=pks).update(text="", expires_at=now)
    Batch.objects.filter(plan__notice__in=pks).update(expires_at=now)
