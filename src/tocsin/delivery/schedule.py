"""Work that comes round by the clock. Each part lists its own in `chores.py`, as `CHORES`."""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import cache
from typing import NamedTuple

from django.db.models import Q
from django.utils import timezone

from tocsin.database.outages import patiently
from tocsin.delivery import leases, parts
from tocsin.delivery.models import Round

logger = logging.getLogger(__name__)


class Chore(NamedTuple):
    """`work` keeps its state in the database, so that a crash or another worker only repeats it."""

    name: str
    every: timedelta
    work: Callable[[], object]


@cache
def chores() -> dict[str, Chore]:
    return {chore.name: chore for chore in parts.listed("chores", "CHORES")}


def claim(owner: str) -> list[Chore]:
    """Those that are due. Of several workers, one gets each."""
    rounds = Round.objects.in_bulk()
    if new := chores().keys() - rounds.keys():
        Round.objects.bulk_create([Round(name=name) for name in new], ignore_conflicts=True)
    due = Round.objects.filter(Q(due_at=None) | Q(due_at__lte=timezone.now()), name__in=chores())
    names = list(due.filter(leases.free()).exclude(owner=owner).values_list("name", flat=True))
    return [chores()[name] for name in names if leases.take(due.filter(name=name), owner)]


def keep(owner: str) -> None:
    if (running := Round.objects.filter(owner=owner)).exists():
        leases.renew(running, owner)


def run(chore: Chore, owner: str) -> None:
    began = timezone.now()
    try:
        chore.work()
    except Exception:
        logger.exception("The chore %s failed and will be tried again.", chore.name)
    patiently(leases.give_up, Round.objects.filter(name=chore.name), owner, due_at=began + chore.every)
