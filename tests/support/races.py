"""Real races: each runner has a thread, and so a connection to the database, of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

from django.db import connection


def at_once(*runners):
    """What each returned or raised, in their order."""
    line = threading.Barrier(len(runners))

    def run(runner):
        with closing(connection):
            connection.ensure_connection()
            line.wait()
            try:
                return runner()
            except Exception as error:
                return error

    with ThreadPoolExecutor(len(runners)) as threads:
        return list(threads.map(run, runners))


@contextmanager
def held_open(transaction, work=lambda: None):
    """Another process has done some work in this transaction, and commits when the block ends."""
    with ThreadPoolExecutor(1) as thread:
        thread.submit(transaction.__enter__).result()
        try:
            yield thread.submit(work).result()
        finally:
            thread.submit(transaction.__exit__, None, None, None).result()
            thread.submit(lambda: connection.close())
