"""The sender as it runs in service, probes and all, beside a test that looks on."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from tocsin.delivery import sending


@contextmanager
def running_sender():
    loop, stop = asyncio.new_event_loop(), asyncio.Event()
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(loop.run_until_complete, sending.send(stop))
        try:
            yield
        finally:
            loop.call_soon_threadsafe(stop.set)
            running.result()
            loop.close()
