"""Long work in short turns. SQLite has one writer, and a warning must not wait behind reminders."""

import time
from collections.abc import Iterator, Sequence
from typing import TypeVar

from django.db import connection

T = TypeVar("T")

_LEAST_REST_SECONDS = 0.15  # A writer that waits tries again every tenth of a second.


def of(items: Sequence[T], size: int) -> Iterator[Sequence[T]]:
    """So many at a time, leaving the database to others for as long as each turn took."""
    for start in range(0, len(items), size):
        began = time.monotonic()
        yield items[start : start + size]
        if connection.vendor == "sqlite" and not connection.in_atomic_block and start + size < len(items):
            time.sleep(max(_LEAST_REST_SECONDS, time.monotonic() - began))
