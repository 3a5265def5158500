"""Waiting for a database server that is restarting, or for the standby that takes its place."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, ParamSpec, TypeVar

from django.db import connection

logger = logging.getLogger(__name__)
P = ParamSpec("P")
T = TypeVar("T")

_AGAIN_SECONDS = 0.5


def is_passing(error: BaseException) -> bool:
    """Never so on SQLite, which has no server to wait for."""
    link: Any = connection
    return connection.vendor == "postgresql" and link.is_passing(error)


def patiently(work: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> T:
    """Tries until the database answers. A commit's answer can be lost, so the work must bear repeating."""
    has_failed = False
    while True:
        try:
            return work(*args, **kwargs)
        except Exception as error:
            if not is_passing(error) or connection.in_atomic_block:
                raise
            if has_failed:
                time.sleep(_AGAIN_SECONDS)
            else:  # Later lines may quote a row.
                logger.warning("Waiting for the database: %s", str(error).partition("\n")[0])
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
