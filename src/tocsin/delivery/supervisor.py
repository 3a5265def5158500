"""Keeping the worker's processes alive."""

import logging
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tocsin.delivery import worker

logger = logging.getLogger(__name__)

_CHECK_SECONDS = 0.5


@contextmanager
def supervised_worker() -> Iterator[None]:
    stop = threading.Event()
    threads = [threading.Thread(target=_supervise, args=[job, stop]) for job in worker.JOBS]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        stop.set()
        for thread in threads:
            thread.join()


def _supervise(job: str, stop: threading.Event) -> None:
    # -P keeps the working folder, where anything may lie, off the import path.
    command = [sys.executable, "-P", "-m", worker.__name__, job]
    while not stop.is_set():
        # Leaving the block closes the process's input, which asks it to finish, and waits for it.
        with subprocess.Popen(command, stdin=subprocess.PIPE) as process:
            while process.poll() is None and not stop.wait(_CHECK_SECONDS):
                pass
        if not stop.is_set():
            logger.error("The %s process ended with code %s. Starting it again.", job, process.returncode)
