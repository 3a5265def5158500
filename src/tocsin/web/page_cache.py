"""In an emergency all ask for the same few pages and files. Each is made once a second, not once a reader.

A kept page is served only if the audit log has not grown since, so none hides a warning that is out.
"""

import asyncio
import time
from collections.abc import Hashable
from typing import NamedTuple

from django.conf import settings
from django.db import connection

from tocsin.web.bodies import Application, Event, Receive, Send
from tocsin.web.gathering import Gathering
from tocsin.web.public.site.responses import SHARED

_PATHS = ("/feeds/", "/alerts/", "/banner", "/check", "/past")
_HEADERS_THAT_COUNT = (b"accept-language", b"if-none-match", b"if-modified-since", b"range")
_FRESH_SECONDS = 1.0  # Pages also change with the clock alone.
_MOST_PAGES = 500
_LARGEST_PAGE_BYTES = 2**20
_MOST_BYTES = 32 * 2**20


class _Page(NamedTuple):
    start: Event
    body: Event


class _Entry(NamedTuple):
    stamp: int
    asked_at: float
    page: asyncio.Future[_Page | None]  # None if it is not for sharing.


class PageCache:
    def __init__(self, application: Application) -> None:
        self._application = application
        self._stamps = Gathering(_read_stamp)
        self._entries: dict[Hashable, _Entry] = {}
        self._bytes = 0

    async def __call__(self, scope: Event, receive: Receive, send: Send) -> None:
        path, now = scope["path"], time.monotonic()
        if scope["method"] != "GET" or (stamp := await self._stamp(path)) is None:
            return await self._application(scope, receive, send)
        key = path, scope["query_string"], *(h for h in scope["headers"] if h[0] in _HEADERS_THAT_COUNT)
        entry = self._entries.get(key)
        if entry is None or entry.stamp != stamp or now - entry.asked_at > _FRESH_SECONDS:
            if len(self._entries) >= _MOST_PAGES or self._bytes > _MOST_BYTES:
                self._entries, self._bytes = {}, 0
            self._entries[key] = entry = _Entry(stamp, now, asyncio.get_running_loop().create_future())
            return await self._make(entry, scope, receive, send)
        if (page := await asyncio.shield(entry.page)) is None:
            return await self._application(scope, receive, send)
        await send(page.start)
        return await send(page.body)

    async def _stamp(self, path: str) -> int | None:
        """It changes whenever the answer may have. None for what is not kept."""
        if _is_static(path):
            return 0
        return await self._stamps.ask(None) if path == "/" or path.startswith(_PATHS) else None

    async def _make(self, entry: _Entry, scope: Event, receive: Receive, send: Send) -> None:
        """It is whole before any of it is sent, so that a slow reader keeps nobody else waiting."""
        events: list[Event] = []

        async def note(event: Event) -> None:
            events.append(event)

        shared = None
        try:
            await self._application(scope, receive, note)
            body = b"".join(event.get("body", b"") for event in events[1:])
            page = _Page(events[0], {"type": "http.response.body", "body": body})
            if _is_for_everyone(scope["path"], page.start) and len(body) <= _LARGEST_PAGE_BYTES:
                shared = page
                self._bytes += len(body)
        finally:
            entry.page.set_result(shared)
        await send(page.start)
        await send(page.body)


def _is_static(path: str) -> bool:
    return path.startswith(settings.STATIC_URL)


def _is_for_everyone(path: str, start: Event) -> bool:
    headers = {name.lower(): value for name, value in start["headers"]}
    caching = headers.get(b"cache-control", b"").decode()
    is_shared = "public" in caching if _is_static(path) else caching == SHARED
    return is_shared and b"set-cookie" not in headers


def _read_stamp(askers: list[None]) -> list[int]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT max(number) FROM audit_entry")
        return [cursor.fetchone()[0] or 0] * len(askers)
