"""Taking and keeping hold of work, by conditional updates."""

import os
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from tocsin.database.outages import has_just_ended, patiently
from tocsin.database.turns import concurrent

# A dead worker's work waits this long, and sending must resume within 15 seconds.
LEASE = timedelta(seconds=10)
RENEW_EVERY_SECONDS = 2


def new_owner() -> str:
    return f"{socket.gethostname()}-{os.getpid()}-{secrets.token_hex(4)}"


def from_now() -> datetime:
    return timezone.now() + LEASE


def free() -> Q:
    return free_at(timezone.now(), has_just_ended())


def free_at(now: datetime, is_after_outage: bool) -> Q:
    lapsed = Q(lease_ends_at__lt=now)
    if is_after_outage:  # Nobody could renew. To take their work now would repeat all that they have sent.
        lapsed &= Q(owner="")
    return Q(lease_ends_at=None) | lapsed


def held(now: datetime | None = None) -> Q:
    return Q(lease_ends_at__gte=now or timezone.now())


def take(work: QuerySet[Any], owner: str) -> bool:
    return bool(work.filter(free()).update(owner=owner, lease_ends_at=from_now()))


def renew(work: QuerySet[Any], owner: str, **changes: object) -> bool:
    """False when the work has passed to someone else."""
    return bool(work.filter(owner=owner).update(lease_ends_at=from_now(), **changes))


@contextmanager
def kept(work: QuerySet[Any], owner: str) -> Iterator[None]:
    """Renews from another thread. Workers would otherwise take a long step from each other for ever."""
    ended = threading.Event()

    def keep() -> None:
        with closing(connection):
            while not ended.wait(RENEW_EVERY_SECONDS):
                patiently(concurrent()(renew), work, owner)

    threading.Thread(target=keep, daemon=True).start()
    try:
        yield
    finally:
        ended.set()


def give_up(work: QuerySet[Any], owner: str, **changes: object) -> None:
    work.filter(owner=owner).update(owner="", lease_ends_at=None, **changes)
