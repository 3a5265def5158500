"""A stand-in for Kannel that counts the texts for each number, and can be slow, stall or misbehave."""

import asyncio
import threading
import time
from collections import Counter
from contextlib import contextmanager

from aiohttp import web

from tests.support.command import free_port, wait_for


class Gateway:
    """From the `stall_at`-th text on, it takes them but does not answer."""

    def __init__(self, loop):
        self.texts = Counter()
        self.arrivals = []  # Of each text that it took: when, and the words.
        self.stall_at = None
        self.latency_seconds = 0
        self.fault = None  # Given each text's query first. Whatever it returns is the answer.
        self.port = free_port()
        self._loop = loop
        self._runner = None

    def open(self):
        self._do(self._open())

    def close(self):
        """Cuts its connections, and refuses new ones."""
        self._do(self._runner.cleanup())

    def forget(self):
        self.texts.clear()
        self.arrivals.clear()

    def count(self, query):
        self.texts[query["to"]] += 1
        self.arrivals.append((time.monotonic(), query["text"]))

    def wait_for_the_stall(self):
        wait_for(lambda: len(self.texts) >= self.stall_at, 60)

    async def _take(self, request):
        if "to" in request.query:
            if self.fault and (answer := await self.fault(request.query)) is not None:
                return answer
            self.count(request.query)
        await asyncio.sleep(self.latency_seconds)
        while self.stall_at and len(self.texts) >= self.stall_at:
            await asyncio.sleep(0.01)
        return web.Response(status=202, text="0: Accepted for delivery")

    async def _open(self):
        self._runner = web.ServerRunner(web.Server(self._take), shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self.port, backlog=1024).start()

    def _do(self, work):
        asyncio.run_coroutine_threadsafe(work, self._loop).result()


def connect(hub, gateway, **settings):
    url = f"http://127.0.0.1:{gateway.port}/"
    hub.channel("sms", "kannel", url=url, username="u", password="p", sender="1", **settings)


@contextmanager
def text_gateway(hub, people):
    """It becomes the hub's channel "sms", for so many people who live at 6 N, 80 E."""
    gateway = Gateway(loop := asyncio.new_event_loop())
    connect(hub, gateway)
    hub.enrol({"id": n, "sms": f"+9477{1_000_000 + n}", "lat": 6, "lon": 80} for n in range(people))
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        gateway.open()
        yield gateway
    finally:
        gateway.close()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
