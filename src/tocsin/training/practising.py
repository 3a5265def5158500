"""Beginning a practice, working in it, and ending it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import clock
from tocsin.alerts.models import Alert, Content, Decision
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.training import cast, sandbox
from tocsin.training.models import Practice, Scratch

MOST_MEGABYTES = 16
_ABANDONED_AFTER = timedelta(days=1)
_TURN = timedelta(minutes=1)
_TRIES, _PAUSE_SECONDS = 200, 0.05


def current(user: User) -> Practice | None:
    return user.practices.filter(ended_at=None).first()


@transaction.atomic
def begin(user: User, *, adds_approval: bool = False) -> Practice:
    """Or goes on with the one that is open."""
    access.demand(user, Right.VIEW)
    practice, _new = user.practices.get_or_create(ended_at=None, defaults={"adds_approval": adds_approval})
    Scratch.objects.get_or_create(practice=practice)
    return practice


def take_seat(practice: Practice, seat: int) -> None:
    if not 0 <= seat < len(cast.of(practice)[1]):
        raise Problem(_("There is no such seat."))
    Practice.objects.filter(pk=practice.pk).update(seat=seat)


@contextmanager
def inside(practice: Practice, *, keeping: bool) -> Iterator[list[User]]:
    """Runs the block in the practice's sandbox, and gives it the user of each seat."""
    with _turn(practice) if keeping else nullcontext():
        scratch = Scratch.objects.filter(practice=practice)
        agencies, users = cast.of(practice)
        with sandbox.opened(scratch.values_list("rows", flat=True).first() or "[]", [*agencies, *users]):
            clock.tick()  # No worker ever sees these alerts.
            _unsign()
            yield users
            if not keeping:
                return
            _unsign()
            rows, done = sandbox.written(), _achievements(practice)
        if len(rows) > MOST_MEGABYTES * 2**20:
            raise Problem(_("A practice holds %d MB at most. Finish it, and begin another.") % MOST_MEGABYTES)
        with transaction.atomic():
            if scratch.update(rows=rows):  # Unless it was ended meanwhile.
                Practice.objects.filter(pk=practice.pk).update(used_at=timezone.now(), **done)


@transaction.atomic
def end(practice: Practice, *, actor: str) -> None:
    """Its alerts are gone for good. Only the log of what was done stays."""
    if Practice.objects.filter(pk=practice.pk, ended_at=None).update(ended_at=timezone.now()):
        Scratch.objects.filter(practice=practice).delete()
        practice.refresh_from_db()
        if practice.released_at:
            log.record(actor, "practice.completed", practice.user.actor)


def end_abandoned() -> None:
    for practice in Practice.objects.filter(ended_at=None, used_at__lt=timezone.now() - _ABANDONED_AFTER):
        end(practice, actor="clock")


def _unsign() -> None:
    """Other systems trust the hub's signature, so no practice alert is ever shown or kept with it."""
    Content.objects.update(signed=b"")


def _achievements(practice: Practice) -> dict[str, Any]:
    released = Alert.objects.exclude(released_at=None)
    done = {
        "written": Alert.objects.exists(),
        "approved": Decision.objects.filter(kind=Decision.Kind.APPROVED).exists(),
        "corrected": released.exclude(msg_type=cap.MsgType.ALERT).exists(),
    }
    first = released.order_by("released_at").first()
    if practice.released_at or not (first and first.released_at):
        return done
    return done | {"released_at": first.released_at, "took": first.released_at - first.received_at}


@contextmanager
def _turn(practice: Practice) -> Iterator[None]:
    """One change at a time, since each rewrites the whole: an autosave must not undo an upload."""
    row = Practice.objects.filter(pk=practice.pk)
    for _try in range(_TRIES):
        now = timezone.now()
        if row.filter(Q(busy_until=None) | Q(busy_until__lt=now)).update(busy_until=now + _TURN):
            break
        time.sleep(_PAUSE_SECONDS)
    else:
        raise Problem(_("The practice is busy with your last step. Try again in a minute."))
    try:
        yield
    finally:
        row.update(busy_until=None)
