"""The limits on a request's size, applied before a thread is spent on it."""

import json
from collections.abc import Awaitable, Callable
from typing import Any

from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.db import SessionStore
from django.db import close_old_connections
from django.http import parse_cookie

from tocsin import cap
from tocsin.directory import tokens
from tocsin.watch import sensors
from tocsin.web.gathering import Gathering

Event = dict[str, Any]
Receive = Callable[[], Awaitable[Event]]
Send = Callable[[Event], Awaitable[None]]
Application = Callable[[Any, Any, Any], Awaitable[None]]

API, CONSOLE = "/api/", "/console/"
# Anyone can open thousands of connections, and each may hold this much.
STRANGERS_BYTES = 128 * 2**10
# Most clients read no answer until they have sent everything, so an oversized body is read and dropped.
_DRAIN_AT_MOST = 10 * cap.MAX_BYTES


def with_whole_bodies(application: Application) -> Application:
    """Hands on each request with its body complete and its length stated, even if it came in chunks.

    A stranger's large body is dropped, so that the API and the console answer as they do to any stranger.
    """
    credentials = Gathering(_have_credentials)

    async def wrapped(scope: Event, receive: Receive, send: Send) -> None:
        most = cap.MAX_BYTES if scope["path"].startswith((API, CONSOLE)) else STRANGERS_BYTES
        chunks, size, more, is_kept = list[bytes](), 0, True, True
        while more and size <= _DRAIN_AT_MOST:
            event = await receive()
            if event["type"] != "http.request":
                return None
            before, size, more = size, size + len(event["body"]), event.get("more_body", False)
            if size > most:
                is_kept = False
            elif before <= STRANGERS_BYTES < size:
                is_kept = await credentials.ask(dict(scope["headers"])) is not False
            if is_kept:
                chunks.append(event["body"])
            else:
                chunks.clear()
        if size > most:
            return await refuse(scope, send, 413, "too-large", _too_large(scope["path"]))
        body = b"".join(chunks)
        chunks.clear()

        async def whole() -> Event:
            return {"type": "http.request", "body": body}

        headers = [h for h in scope["headers"] if h[0] not in (b"content-length", b"transfer-encoding")]
        return await application(
            scope | {"headers": [*headers, (b"content-length", b"%d" % len(body))]}, whole, send
        )

    return wrapped


async def refuse(
    scope: Event, send: Send, status: int, code: str, why: str, *more: tuple[bytes, bytes]
) -> None:
    if not scope["path"].startswith(API):
        return await respond(send, status, "text/plain", f"{why}\n".encode(), *more)
    body = json.dumps({"detail": why, "findings": [cap.Finding(cap.Level.ERROR, code, "/", why).as_dict()]})
    return await respond(send, status, "application/json", body.encode(), *more)


async def respond(
    send: Send, status: int, content_type: str, body: bytes, *more: tuple[bytes, bytes]
) -> None:
    headers = [(b"content-type", content_type.encode()), (b"content-length", b"%d" % len(body)), *more]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})


def _too_large(path: str) -> str:
    over = f"The request is over {cap.MAX_BYTES // 2**20} MB."
    if path.startswith(API):
        return f"{over} Link to large attachments instead of embedding them."
    if path.startswith(CONSOLE):
        return f"{over} Go back and choose a smaller file, or use `tocsin import` on the hub's machine."
    return f"The request is over {STRANGERS_BYTES // 2**10} KB. Go back and shorten it."


def _have_credentials(requests: list[dict[bytes, bytes]]) -> list[bool]:
    try:
        return [_has_token(headers) or _has_session(headers) for headers in requests]
    finally:
        close_old_connections()


def _has_token(headers: dict[bytes, bytes]) -> bool:
    secret = headers.get(b"authorization", b"").decode("latin-1").partition(" ")[2]
    return bool(
        tokens.authenticate(secret)
        or tokens.authenticate(secret, of_partner=True)
        or sensors.authenticate(secret)
    )


def _has_session(headers: dict[bytes, bytes]) -> bool:
    cookies = parse_cookie(headers.get(b"cookie", b"").decode("latin-1"))
    return SESSION_KEY in SessionStore(cookies.get(settings.SESSION_COOKIE_NAME))
