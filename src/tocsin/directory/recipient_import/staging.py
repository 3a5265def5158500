"""Keeps checked rows aside until the whole file is accepted, then merges them a piece at a time.

One transaction for a million people would keep alerts out for many seconds. Accepting is one commit instead,
and the pieces stay until they are merged, so an import that is cut short after that is finished later.
"""

import json
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields
from datetime import timedelta
from operator import attrgetter

from django.db import connection, transaction
from django.utils import timezone

from tocsin.directory.models import Import, ImportPiece
from tocsin.directory.recipient_import import merging
from tocsin.directory.recipient_import.rows import Person
from tocsin.errors import Problem

PEOPLE_PER_PIECE = 10_000
# A writer that waits for SQLite looks again every tenth of a second, and must find a gap.
_GAP_SECONDS = 0.11
_LONG_LOG_PAGES = 50_000  # 200 MB.
_CUT_SHORT_AFTER = timedelta(seconds=10)
_ABANDONED_AFTER = timedelta(hours=1)

_as_tuple = attrgetter(*(field.name for field in fields(Person)))


@contextmanager
def staging_area(columns: Sequence[str]) -> Iterator["Staged"]:
    staged = Staged(columns)
    try:
        yield staged
    finally:
        if staged.row.pk and not connection.needs_rollback:
            _discard(staged.row.pk)


class Staged:
    def __init__(self, columns: Sequence[str]) -> None:
        self.row = Import(columns=list(columns))

    def add(self, people: Sequence[Person]) -> None:
        written = json.dumps(list(map(_as_tuple, people)), ensure_ascii=False, separators=(",", ":"))
        with transaction.atomic():
            if self.row.pk is None:
                self.row.save()
            self._note()
            ImportPiece.objects.create(of=self.row, people=written)

    def accept(self) -> None:
        self._note(is_accepted=True)

    def _note(self, **facts: bool) -> None:
        if not Import.objects.filter(pk=self.row.pk).update(touched_at=timezone.now(), **facts):
            raise Problem("The import stood still for an hour and was given up. Nothing was stored.")


@contextmanager
def _with_a_long_log() -> Iterator[None]:
    """Each piece changes most pages of the index of addresses. SQLite need not copy them home each time."""
    if connection.vendor != "sqlite" or connection.in_atomic_block:
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA wal_autocheckpoint").fetchone()
        cursor.execute(f"PRAGMA wal_autocheckpoint = {_LONG_LOG_PAGES}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA wal_autocheckpoint = {usual}")


@_with_a_long_log()
def merge_accepted(tell: Callable[[int], None] = lambda merged: None) -> None:
    """Returns once all that has been accepted is in the directory. Several processes may do it together."""
    waiting = ImportPiece.objects.filter(of__is_accepted=True).select_related("of").order_by("of", "pk")
    free_since, merged = -_GAP_SECONDS, 0
    while pk := waiting.values_list("pk", flat=True).first():
        if (piece := waiting.filter(pk=pk).first()) is None:
            continue
        tell(merged)
        people = [Person(*values) for values in json.loads(piece.people)]
        time.sleep(max(0, free_since + _GAP_SECONDS - time.monotonic()))
        with transaction.atomic():
            if ImportPiece.objects.filter(pk=pk).delete()[0]:
                merging.merge(people, piece.of.columns)
                Import.objects.filter(pk=piece.of.pk).update(touched_at=timezone.now())
                Import.objects.filter(pk=piece.of.pk, pieces=None).delete()
        free_since, merged = time.monotonic(), merged + len(people)


def tidy() -> None:
    """After a process that died: finishes what it had accepted, and drops what it had not."""
    now = timezone.now()
    if Import.objects.filter(is_accepted=True, touched_at__lt=now - _CUT_SHORT_AFTER).exists():
        merge_accepted()
    for row in Import.objects.filter(is_accepted=False, touched_at__lt=now - _ABANDONED_AFTER):
        _discard(row.pk)


def _discard(pk: int) -> None:
    if (unaccepted := Import.objects.filter(pk=pk, is_accepted=False)).exists():
        unaccepted.delete()
