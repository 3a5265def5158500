"""Waiting for a database that is restarting, whose disk is full, or whose standby is taking its place."""

import logging
import math
import sqlite3
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar

from django.db import connection

logger = logging.getLogger(__name__)
P = ParamSpec("P")
T = TypeVar("T")

_AGAIN_SECONDS = 0.5
_PASSING_ON_SQLITE = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
# Every process that is alive has found the database again by then, even past a server that does not answer.
_RETURN_SECONDS = 5

_last_missed_at = -math.inf


def is_passing(error: BaseException) -> bool:
    """Whether the same work may succeed later. A sender that gave up would forget what it had sent."""
    link: Any = connection
    if link.vendor == "postgresql":
        return bool(link.is_passing(error))
    code = getattr(error.__cause__ or error, "sqlite_errorcode", 0)
    return code & 0xFF in _PASSING_ON_SQLITE  # The higher bits only add detail.


def has_just_ended() -> bool:
    """This process has the database back, but others may still be on their way."""
    return time.monotonic() - _last_missed_at < _RETURN_SECONDS


def cause(error: BaseException) -> str:
    return str(error).partition("\n")[0]  # Later lines may quote a row.


def patiently(work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    """Tries until the database answers. A commit's answer can be lost, so the work must bear repeating."""
    global _last_missed_at
    has_failed = False
    while True:
        try:
            return work(*args, **kwargs)
        except Exception as error:
            if not is_passing(error) or connection.in_atomic_block:
                raise
            if has_failed:
                _last_missed_at = time.monotonic()
                time.sleep(_AGAIN_SECONDS)
            else:
                logger.warning("Waiting for the database: %s", cause(error))
            has_failed = True


class PatientThread(ThreadPoolExecutor):
    """One thread, with a connection of its own, that does all that it is given `patiently`."""

    def __init__(self, name: str) -> None:
        super().__init__(1, name)

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        return super().submit(lambda: patiently(fn, *args, **kwargs))

    def __exit__(self, *_: object) -> None:
        super().submit(lambda: connection.close())
        self.shutdown()
