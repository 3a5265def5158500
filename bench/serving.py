"""The feed and the public page, beside a static file from the same server."""

import asyncio
import re
import statistics
import time

import uvloop

from bench import nation, table
from tests.support.live import fetch

_CONNECTIONS = 32
_SECONDS = 3
_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)


def run(count: int = 20, rounds: int = 3) -> list[table.Row]:
    """`count` warnings are in force."""
    with nation.hub_of(1000) as hub:
        hub.serve("--no-worker")
        for number in range(count):
            hub.post(nation.local_warning(headline=f"Warning {number}"))
        static = re.search(r'href="(/static/[^"]+\.css)', fetch(f"{hub.url}/").body.decode())[1]
        paths = {"Static": static, "Feed": "/feeds/rss.xml", "Public page": "/"}
        rates = {name: [] for name in paths}
        for _ in range(rounds):
            for name, path in paths.items():
                rates[name].append(uvloop.run(_rate(hub.port, path)))
            print(", ".join(f"{name} {found[-1]:,.0f}" for name, found in rates.items()))
    medians = {name: statistics.median(found) for name, found in rates.items()}
    file = medians.pop("Static")
    return [
        table.at_least(
            f"{name} with {count} warnings, against a static file",
            *(f"{rate:,.0f} against {file:,.0f} requests a second", rate / file, 0.5, 0.9),
        )
        for name, rate in medians.items()
    ]


async def _rate(port: int, path: str) -> float:
    async def ask() -> int:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        answered = 0
        while time.perf_counter() < started + _SECONDS:
            writer.write(f"GET {path} HTTP/1.1\r\nHost: hub\r\n\r\n".encode())
            if not (head := await reader.readuntil(b"\r\n\r\n")).startswith(b"HTTP/1.1 200"):
                raise SystemExit(f"{path} was not served: {head[:40]}.")
            await reader.readexactly(int(_LENGTH.search(head)[1]))
            answered += 1
        writer.close()
        return answered

    started = time.perf_counter()
    return sum(await asyncio.gather(*(ask() for _ in range(_CONNECTIONS)))) / (time.perf_counter() - started)
