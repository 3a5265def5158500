import asyncio
import os
import signal
import threading
from collections import Counter
from pathlib import Path

import pytest
from aiohttp import web

from tests.support.alerts import warning
from tests.support.command import free_port, wait_for

PEOPLE = 6000


class Gateway:
    """Takes texts as Kannel does. From the `stall_at`-th on, it takes them but does not answer."""

    def __init__(self):
        self.texts = Counter()
        self.stall_at = PEOPLE // 3
        self.port = free_port()

    async def take(self, request):
        self.texts[request.query["to"]] += 1
        while self.stall_at and len(self.texts) >= self.stall_at:
            await asyncio.sleep(0.01)
        return web.Response(status=202, text="0: Accepted for delivery")

    def wait_for_the_stall(self):
        wait_for(lambda: len(self.texts) >= self.stall_at)


@pytest.fixture
def gateway(hub):
    gateway, loop = Gateway(), asyncio.new_event_loop()
    runner = web.ServerRunner(web.Server(gateway.take, loop=loop), shutdown_timeout=0.1)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", gateway.port).start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    hub.channel(
        "sms", "kannel", url=f"http://127.0.0.1:{gateway.port}/", username="u", password="p", sender="1"
    )
    hub.enrol({"id": n, "sms": f"+9477{1_000_000 + n}", "lat": 6, "lon": 80} for n in range(PEOPLE))
    yield gateway
    asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


def children(process):
    tasks = Path(f"/proc/{process.pid}/task")
    if not tasks.exists():
        pytest.skip("Finding a process's children needs Linux")
    return [int(pid) for file in tasks.glob("*/children") for pid in file.read_text().split()]


def test_after_sigkill_in_mid_send_nobody_is_missed_and_repeats_are_bounded(hub, gateway):
    hub.serve()
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    hub.kill()
    assert len(gateway.texts) < PEOPLE
    gateway.stall_at = None
    hub.serve()
    assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE
    assert 0 < gateway.texts.total() - PEOPLE <= 1000


def test_a_worker_that_is_killed_is_started_again(hub, gateway):
    hub.serve("--no-worker")
    worker = hub.start("worker")
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    for child in children(worker):
        os.kill(child, signal.SIGKILL)
    gateway.stall_at = None
    assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE


def test_an_orderly_stop_in_mid_send_repeats_nothing(hub, gateway):
    server = hub.serve()
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    server.terminate()
    gateway.stall_at = None
    assert server.wait(30) == 0
    hub.serve()
    hub.finished(taken)
    assert len(gateway.texts) == gateway.texts.total() == PEOPLE
    assert "Traceback" not in hub.log.read_text()
