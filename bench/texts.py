"""Texts through the whole hub, from POST to last hand-off, beside a bare aiohttp loop."""

import asyncio
import multiprocessing
import socket
import statistics
import tempfile
import time
from pathlib import Path

import aiohttp
import uvloop

from bench import gateway
from tests.support.alerts import HEADLINE, INSTRUCTION, warning
from tests.support.live import LiveHub, fetch

IN_FLIGHT = 64  # The Kannel channel's default.


def run(count: int, rounds: int) -> float:
    """Prints each round and returns the median ratio."""
    listener = socket.create_server(("127.0.0.1", 0), backlog=1024)
    url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    server = multiprocessing.Process(target=gateway.serve, args=[listener], daemon=True)
    server.start()
    phones = [f"+9477{1_000_000 + n}" for n in range(count)]
    ratios = []
    with tempfile.TemporaryDirectory() as folder, LiveHub(Path(folder)) as hub:
        hub.channel("sms", "kannel", url=f"{url}/cgi-bin/sendsms", username="u", password="p", sender="1919")
        hub.enrol(
            {"id": n, "sms": phone, "lat": 6 + n / count / 20, "lon": 80.2} for n, phone in enumerate(phones)
        )
        hub.serve()
        hub.send(warning(circle="0,0 1"))  # Reaches nobody; it is done once the worker is up.
        print(f"{count:,} texts a round, in texts a second\n{'bare loop':>10}{'hub':>10}{'ratio':>8}")
        for _ in range(rounds):
            bare = count / seconds_for(url, count, lambda: uvloop.run(_bare_loop(url, phones)))
            whole = count / seconds_for(url, count, lambda: hub.post(warning(circle="6,80.2 20")))
            ratios.append(whole / bare)
            print(f"{bare:>10,.0f}{whole:>10,.0f}{whole / bare:>8.2f}")
    server.terminate()
    return statistics.median(ratios)


def seconds_for(url, count, start) -> float:
    """From the start until the gateway has had `count` more texts."""
    goal = fetch(f"{url}/tally").json["count"] + count
    started = time.time()
    start()
    while (tally := fetch(f"{url}/tally").json)["count"] < goal:
        if time.time() - max(tally["last"], started) > 60:
            raise SystemExit(f"The gateway still lacks {goal - tally['count']} texts.")
        time.sleep(0.25)
    if tally["count"] != goal:
        raise SystemExit(f"The gateway got {tally['count'] - goal} texts too many.")
    return tally["last"] - started


async def _bare_loop(url, phones):
    waiting = iter(phones)
    fixed = {"username": "u", "password": "p", "from": "1919", "text": f"{HEADLINE}. {INSTRUCTION}"}

    async def send(session):
        for phone in waiting:
            async with session.get(f"{url}/cgi-bin/sendsms", params=fixed | {"to": phone}) as reply:
                await reply.read()

    async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=IN_FLIGHT)) as session:
        await asyncio.gather(*(send(session) for _ in range(IN_FLIGHT)))
