"""The limit on rate. Each caller has a share of the server's threads, so that no flood delays an alert.

Counting requests by the minute would turn a real warning away while the hub stood idle. Here a caller goes
as fast as its share allows, and is refused only when its own line is full.
"""

import asyncio
from collections.abc import Hashable
from typing import NamedTuple

from tocsin import cap
from tocsin.delivery import links
from tocsin.web.bodies import API, CONSOLE, Application, Event, Receive, Send, refuse


class Share(NamedTuple):
    at_once: int
    most_in_line: int


OF_A_TOKEN = Share(4, 1000)
OF_SIGNING_IN = Share(2, 200)  # A password takes a core a third of a second.
OF_THE_PUBLIC = Share(5, 10_000)
MOST_BYTES_IN_LINE = 10 * cap.MAX_BYTES

# Gateways and telephone calls are part of delivery, and monitoring must not wait behind what it reports.
_UNLIMITED = (CONSOLE, links.RECEIPT_PATH, links.REPLY_PATH, "/speech/", "/static/", "/healthz", "/metrics")
_BUSY = "Too many requests are waiting, and this one was not taken. Send it again in a moment."


class _Line:
    def __init__(self, share: Share) -> None:
        self.turns = asyncio.Semaphore(share.at_once)
        self.length = self.bytes = 0


def with_turns(application: Application) -> Application:
    """It needs whole bodies, so that a stalled upload holds no turn."""
    lines: dict[Hashable, _Line] = {}

    async def wrapped(scope: Event, receive: Receive, send: Send) -> None:
        headers = dict(scope["headers"])
        caller, share = _caller(scope, headers)
        if share is None:
            return await application(scope, receive, send)
        line, size = lines.setdefault(caller, _Line(share)), int(headers[b"content-length"])
        if line.length >= share.most_in_line or line.bytes + size > MOST_BYTES_IN_LINE:
            return await refuse(scope, send, 429, "too-many", _BUSY, (b"retry-after", b"1"))
        line.length, line.bytes = line.length + 1, line.bytes + size
        try:
            return await _in_turn(line.turns, application, scope, receive, send)
        finally:
            line.length, line.bytes = line.length - 1, line.bytes - size
            if not line.length:
                del lines[caller]

    return wrapped


def _caller(scope: Event, headers: dict[bytes, bytes]) -> tuple[Hashable, Share | None]:
    path = scope["path"]
    if path.startswith(API):
        return headers.get(b"authorization"), OF_A_TOKEN
    if path == f"{CONSOLE}login/" and scope["method"] == "POST":
        return "signing in", OF_SIGNING_IN
    # Apart, since those who write may all be waiting for the database.
    return ("the public", scope["method"] == "POST"), None if path.startswith(_UNLIMITED) else OF_THE_PUBLIC


async def _in_turn(
    turns: asyncio.Semaphore, application: Application, scope: Event, receive: Receive, send: Send
) -> None:
    """The turn ends as the answer begins, so that a slow reader holds none."""
    await turns.acquire()
    has_turn = True

    async def answer(event: Event) -> None:
        nonlocal has_turn
        if has_turn:
            has_turn = False
            turns.release()
        await send(event)

    try:
        await application(scope, receive, answer)
    finally:
        if has_turn:
            turns.release()
