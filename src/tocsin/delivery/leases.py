"""Taking and keeping hold of work, by conditional updates."""

import os
import secrets
import socket
from datetime import timedelta
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

# A dead worker's work waits this long, and sending must resume within 15 seconds.
LEASE = timedelta(seconds=10)
RENEW_EVERY_SECONDS = 2


def new_owner() -> str:
    return f"{socket.gethostname()}-{os.getpid()}-{secrets.token_hex(4)}"


def free() -> Q:
    return Q(lease_ends_at=None) | Q(lease_ends_at__lt=timezone.now())


def held() -> Q:
    return Q(lease_ends_at__gte=timezone.now())


def take(work: QuerySet[Any], owner: str) -> bool:
    return bool(work.filter(free()).update(owner=owner, lease_ends_at=timezone.now() + LEASE))


def renew(work: QuerySet[Any], owner: str, **changes: object) -> bool:
    """False when the work has passed to someone else."""
    return bool(work.filter(owner=owner).update(lease_ends_at=timezone.now() + LEASE, **changes))


def give_up(work: QuerySet[Any], owner: str, **changes: object) -> None:
    work.filter(owner=owner).update(owner="", lease_ends_at=None, **changes)
