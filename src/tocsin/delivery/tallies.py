"""Counting an alert's messages. A million take a second, so pages that poll are given the last count."""

import threading
import time
from contextlib import closing, suppress
from typing import NamedTuple

from django.db import DatabaseError, connection
from django.db.models import Count

from tocsin.delivery import archive
from tocsin.delivery.models import Delivery

# A channel, a variant, a status, a detail, and how many messages have just those.
Group = tuple[int, int, int, str, int]

LARGE = 50_000  # Fewer messages than this are always counted afresh.
# In multiples of the time that the count took: when it is repeated, and when it is too old to show.
_REPEATED_AFTER, _STALE_AFTER = 5, 20
_MOST_KEPT = 20


class _Count(NamedTuple):
    groups: list[Group]
    was_done: bool
    began: float
    seconds: float

    @property
    def age(self) -> float:
        return (time.monotonic() - self.began) / self.seconds


_kept: dict[int, _Count] = {}
_recounting = threading.Lock()


def exact(plan: int | None) -> list[Group]:
    if plan is None:
        return []
    groups = Delivery.objects.filter(plan=plan).values_list("channel", "variant", "status", "detail")
    archived = [(*group, "", count) for group, count in archive.counts(plan=plan).items()]
    return [*groups.annotate(Count("pk")), *archived]


def recent(plan: int | None, *, is_done: bool) -> list[Group]:
    """Once the plan is done, never a count from before it was."""
    if plan is None:
        return []
    last = _kept.get(plan)
    if last is None or last.was_done != is_done or last.age > _STALE_AFTER:
        return _count(plan, is_done)
    if last.age > _REPEATED_AFTER and _recounting.acquire(blocking=False):
        threading.Thread(target=_recount, args=[plan, is_done], daemon=True).start()
    return last.groups


def _count(plan: int, is_done: bool) -> list[Group]:
    began, groups = time.monotonic(), exact(plan)
    if sum(group[-1] for group in groups) >= LARGE:
        if len(_kept) > _MOST_KEPT:
            _kept.clear()
        if plan not in _kept or _kept[plan].began < began:
            _kept[plan] = _Count(groups, is_done, began, max(time.monotonic() - began, 0.001))
    return groups


def _recount(plan: int, is_done: bool) -> None:
    try:
        with closing(connection), suppress(DatabaseError):  # A request meets it once the count is stale.
            _count(plan, is_done)
    finally:
        _recounting.release()
