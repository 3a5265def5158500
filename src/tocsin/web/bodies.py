"""The limit on a request's size, applied before a thread is spent on it."""

import json
from collections.abc import Awaitable, Callable
from typing import Any

from tocsin import cap

Event = dict[str, Any]
Receive = Callable[[], Awaitable[Event]]
Send = Callable[[Event], Awaitable[None]]
Application = Callable[[Any, Any, Any], Awaitable[None]]

# Most clients read no answer until they have sent everything, so an oversized body is read and dropped.
_DRAIN_AT_MOST = 10 * cap.MAX_BYTES
_TOO_LARGE = (
    f"The request is over {cap.MAX_BYTES // 2**20} MB. Link to large attachments instead of embedding them."
)


def with_whole_bodies(application: Application) -> Application:
    """Hands on each request with its body complete and its length stated, even if it came in chunks."""

    async def wrapped(scope: Event, receive: Receive, send: Send) -> None:
        chunks, size, more = [], 0, True
        while more and size <= _DRAIN_AT_MOST:
            event = await receive()
            if event["type"] != "http.request":
                return None
            size += len(event["body"])
            more = event.get("more_body", False)
            if size <= cap.MAX_BYTES:
                chunks.append(event["body"])
        if size > cap.MAX_BYTES:
            return await _refuse(send)

        async def whole() -> Event:
            return {"type": "http.request", "body": b"".join(chunks)}

        headers = [h for h in scope["headers"] if h[0] not in (b"content-length", b"transfer-encoding")]
        return await application(
            scope | {"headers": [*headers, (b"content-length", b"%d" % size)]}, whole, send
        )

    return wrapped


async def _refuse(send: Send) -> None:
    finding = cap.Finding(cap.Level.ERROR, "too-large", "/", _TOO_LARGE)
    body = json.dumps({"detail": _TOO_LARGE, "findings": [finding.as_dict()]}).encode()
    await respond(send, 413, "application/json", body)


async def respond(send: Send, status: int, content_type: str, body: bytes) -> None:
    headers = [(b"content-type", content_type.encode()), (b"content-length", b"%d" % len(body))]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": body})
