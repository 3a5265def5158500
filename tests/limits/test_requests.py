"""The limits that the server applies before Django sees a request."""

import asyncio
import json
import socket
import threading
import tracemalloc

import pytest
import uvicorn

from tests.support.alerts import warning
from tocsin import cap
from tocsin.web import bodies, heads, server, turns

KB = b" " * 1024


async def ask(application, path, pieces=(), headers=None, *, method="POST", read=None):
    """Returns the status, the headers and the body of the answer."""
    events, pieces = [], iter(pieces)
    scope = {"type": "http", "http_version": "1.1", "method": method, "path": path, "query_string": b""}
    named = {"content-type": "application/xml"} | (headers or {})
    scope |= {"server": ("hub", 80), "headers": [(k.lower().encode(), v.encode()) for k, v in named.items()]}

    async def receive():
        piece = next(pieces, b"")
        return {"type": "http.request", "body": piece, "more_body": bool(piece)}

    async def send(event):
        events.append(event)
        if read:
            await read.wait()

    await application(scope, receive, send)
    return events[0]["status"], dict(events[0]["headers"]), b"".join(e.get("body", b"") for e in events)


def answer(*request, **more):
    return asyncio.run(ask(server.application(), *request, **more))


def kilobytes(count):
    return (KB * 64 for _ in range(count // 64))


def test_an_agency_may_post_20_mb_and_no_more(world):
    xml, headers = warning("GALLE"), world.headers()
    assert answer("/api/v1/alerts", [xml, *kilobytes(1024)], headers)[0] == 201
    status, _, body = answer("/api/v1/alerts", [xml, *kilobytes(cap.MAX_BYTES // 1024)], headers)
    assert (status, "over 20 MB" in json.loads(body)["detail"]) == (413, True)


@pytest.mark.parametrize(
    ("path", "status"),
    [("/api/v1/alerts", 401), ("/console/login/", 403), ("/signup", 413), ("/replies/1", 413)],
)
def test_a_stranger_s_large_body_is_never_held(world, path, status):
    application, headers = (
        server.application(),
        {"Authorization": "Bearer no", "Cookie": "sessionid=no-such-one"},
    )
    asyncio.run(ask(application, path, kilobytes(256), headers))  # Imports are not to be counted.
    tracemalloc.start()
    try:
        assert asyncio.run(ask(application, path, kilobytes(19_000), headers))[0] == status
        assert tracemalloc.get_traced_memory()[1] < 2_000_000
    finally:
        tracemalloc.stop()


async def echo(scope, receive, send):
    await bodies.respond(send, 200, "text/plain", (await receive())["body"])


def test_a_large_body_is_kept_for_whoever_is_signed_in_and_whenever_the_database_cannot_say(
    world, monkeypatch
):
    def kept(**headers):
        return len(asyncio.run(ask(bodies.with_whole_bodies(echo), "/console/x", kilobytes(256), headers))[2])

    world.client.force_login(world.user("ana", "author"))
    assert (kept(), kept(cookie=f"sessionid={world.client.session.session_key}")) == (0, 256 * 1024)
    monkeypatch.setattr(bodies, "_has_token", lambda _: 1 / 0)
    assert kept() == 256 * 1024


@pytest.mark.parametrize(
    ("path", "share"),
    [("/api/v1/alerts", "OF_A_TOKEN"), ("/console/login/", "OF_SIGNING_IN"), ("/check", "OF_THE_PUBLIC")],
)
def test_a_flood_waits_in_its_own_line_and_keeps_nobody_else_waiting(monkeypatch, path, share):
    at_once = getattr(turns, share).at_once
    monkeypatch.setattr(turns, share, turns.Share(at_once, 20))

    async def flood():
        inside, go = [], asyncio.Event()

        async def slow(scope, receive, send):
            if (b"authorization", b"flood") in scope["headers"]:
                inside.append(scope)
                await go.wait()
            await echo(scope, receive, send)

        application = bodies.with_whole_bodies(turns.with_turns(slow))
        many = [
            asyncio.create_task(ask(application, path, headers={"authorization": "flood"})) for _ in range(21)
        ]
        status, headers, body = await many[-1]
        assert (status, headers[b"retry-after"], b"Send it again" in body) == (429, b"1", True)
        for other in ("/api/v1/alerts", "/console/alerts/", "/replies/1", "/healthz"):
            assert (await ask(application, other, headers={"authorization": "another"}))[0] == 200
        assert len(inside) == at_once
        go.set()
        assert {status for status, _, _ in await asyncio.gather(*many[:-1])} == {200}

    asyncio.run(asyncio.wait_for(flood(), 30))


def test_readers_who_are_slow_or_gone_hold_no_turn():
    async def crowd():
        application, never = bodies.with_whole_bodies(turns.with_turns(echo)), asyncio.Event()
        slow = [asyncio.create_task(ask(application, "/check", read=never)) for _ in range(20)]
        await asyncio.sleep(0)
        assert (await ask(application, "/check"))[0] == 200
        assert not any(task.done() for task in slow)

    asyncio.run(asyncio.wait_for(crowd(), 30))


def test_endless_headers_are_refused_and_a_long_body_is_not():
    config = uvicorn.Config(
        bodies.with_whole_bodies(echo),
        interface="asgi3",
        http=heads.LimitedHeads,
        lifespan="off",
        log_config=None,
    )
    listener, running = server.listen("127.0.0.1", 0), uvicorn.Server(config)
    address = listener.getsockname()
    (thread := threading.Thread(target=running.run, args=([listener],))).start()

    def sent(request):
        with socket.create_connection(address, 30) as connection:
            connection.sendall(request)
            return connection.makefile("rb").read()

    try:
        start = b"POST / HTTP/1.1\r\nConnection: close\r\nContent-Length: 102400\r\nCookie: "
        assert sent(start + b"a" * 60_000 + b"\r\n\r\n" + KB * 100).endswith(KB * 100)
        assert sent(start.ljust(heads.MOST_BYTES, b"a")).endswith(b"over 64 KB.")
    finally:
        running.should_exit = True
        thread.join()
