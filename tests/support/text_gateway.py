"""A stand-in for Kannel that counts the texts for each number, and can stall."""

import asyncio
import threading
from collections import Counter
from contextlib import contextmanager

from aiohttp import web

from tests.support.command import free_port, wait_for


class Gateway:
    """From the `stall_at`-th text on, it takes them but does not answer."""

    def __init__(self):
        self.texts = Counter()
        self.stall_at = None
        self.port = free_port()

    async def take(self, request):
        if "to" in request.query:
            self.texts[request.query["to"]] += 1
        while self.stall_at and len(self.texts) >= self.stall_at:
            await asyncio.sleep(0.01)
        return web.Response(status=202, text="0: Accepted for delivery")

    def wait_for_the_stall(self):
        wait_for(lambda: len(self.texts) >= self.stall_at, 60)


@contextmanager
def text_gateway(hub, people):
    """It becomes the hub's channel "sms", for so many people who live at 6 N, 80 E."""
    gateway, loop = Gateway(), asyncio.new_event_loop()
    url = f"http://127.0.0.1:{gateway.port}/"
    hub.channel("sms", "kannel", url=url, username="u", password="p", sender="1")
    hub.enrol({"id": n, "sms": f"+9477{1_000_000 + n}", "lat": 6, "lon": 80} for n in range(people))
    runner = web.ServerRunner(web.Server(gateway.take, loop=loop), shutdown_timeout=0.1)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", gateway.port).start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield gateway
    finally:
        asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
