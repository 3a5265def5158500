"""When sources are polled. Each poll has a thread and a lease of its own, so a slow one delays no other."""

import logging
import threading
from collections.abc import Iterable
from datetime import timedelta

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone

from tocsin.channels.base import TryAgain
from tocsin.channels.fetching import Declined
from tocsin.delivery import leases
from tocsin.errors import Problem
from tocsin.watch import collecting, health, kinds, sources
from tocsin.watch.models import Source

logger = logging.getLogger(__name__)

LONGEST_BACK_OFF_SECONDS = 600
LONGEST_RETRY_AFTER_SECONDS = 3600
_PATIENCE_SECONDS = 0.2


def pollable() -> QuerySet[Source]:
    return Source.objects.filter(enabled=True).exclude(kind="sensor").order_by("name")


def start_due() -> list[threading.Thread]:
    due = pollable().filter(Q(due_at=None) | Q(due_at__lte=timezone.now())).filter(leases.free())
    owner = leases.new_owner()
    taken = [pk for pk in due.values_list("pk", flat=True) if leases.take(due.filter(pk=pk), owner)]
    return [_start(pk, owner) for pk in taken]


def poll_now(chosen: Iterable[Source], *, wait_seconds: float | None = None) -> bool:
    """Polls them, due or not, after any poll that is under way. False if they have not ended in time."""
    threads = [_start(source.pk, None) for source in chosen]
    for thread in threads:
        thread.join(wait_seconds)
    return not any(thread.is_alive() for thread in threads)


def _start(pk: int, owner: str | None) -> threading.Thread:
    thread = threading.Thread(target=_hold, args=[pk, owner], daemon=True)
    thread.start()
    return thread


def _hold(pk: int, owner: str | None) -> None:
    """Keeps the lease for as long as the poll takes."""
    row, ended = Source.objects.filter(pk=pk), threading.Event()
    holder = owner or leases.new_owner()

    def renew() -> None:
        try:
            while not ended.wait(leases.RENEW_EVERY_SECONDS):
                leases.renew(row, holder)
        finally:
            connection.close()

    try:
        while not owner and not leases.take(row, holder):
            ended.wait(_PATIENCE_SECONDS)
        threading.Thread(target=renew, daemon=True).start()
        _poll(row.get())
        leases.give_up(row, holder)
        health.review(row.get())
    finally:
        ended.set()
        connection.close()


def _poll(source: Source) -> None:
    began, every = timezone.now(), kinds.Polled().every_seconds
    row = Source.objects.filter(pk=source.pk, sealed_settings=source.sealed_settings)
    try:
        keys = sources.keys_of(source)
        every = keys.every_seconds if isinstance(keys, kinds.Polled) else every
        collecting.collect(source, keys)
    except Exception as error:
        is_foreseen = isinstance(error, Problem | TryAgain)
        if not is_foreseen:
            logger.exception("Polling the source %s failed.", source)
        pause = max(every, min(every * 2 ** min(source.failures, 10), LONGEST_BACK_OFF_SECONDS))
        if isinstance(error, Declined):
            pause = max(pause, min(error.retry_after_seconds, LONGEST_RETRY_AFTER_SECONDS))
        row.update(
            failures=source.failures + 1,
            remark=str(error)
            if is_foreseen
            else f"The poll stopped on {type(error).__name__}. The log has more.",
            due_at=timezone.now() + timedelta(seconds=pause),
        )
    else:
        first, due = source.first_read_at or began, began + timedelta(seconds=every)
        row.update(failures=0, remark="", read_at=began, first_read_at=first, due_at=due)
