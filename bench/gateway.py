"""Stand-ins for Kannel, an SMS centre and a mail server that only count, and so set no limit."""

import asyncio
import json
import multiprocessing
import socket
import struct
import time
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple
from urllib.parse import urlsplit

import uvloop

from tests.support.live import fetch

_ACCEPTED = b"HTTP/1.1 202 Accepted\r\nContent-Length: 24\r\n\r\n0: Accepted for delivery"
_PDU = struct.Struct(">4I")
_SUBMIT_SM, _IS_ANSWER = 4, 0x80000000
_RECEIPTS_IN_FLIGHT = 64

_taken = array("d")  # When each message came.
_urgent = array("d")  # When each text of the top priority did.


class Gateway(NamedTuple):
    url: str
    smpp_port: int
    smtp_port: int

    def tally(self, since: float = 0) -> dict:
        return fetch(f"{self.url}/tally?{since}").json

    def settings(self, kind: str) -> dict:
        """Those of a channel that leads here."""
        login = {"password": "p", "sender": "1919"}
        return {
            "kannel": {"url": f"{self.url}/cgi-bin/sendsms", "username": "u", **login},
            "smpp": {"host": "127.0.0.1", "port": self.smpp_port, "system_id": "u", **login},
            "smtp": {"host": "127.0.0.1", "port": self.smtp_port, "tls": "none", "sender": "hub@example.org"},
        }[kind]


@contextmanager
def running(*, receipts: bool = False) -> Iterator[Gateway]:
    """With receipts, it reports each of Kannel's texts as delivered, as fast as the hub will hear of it."""
    web, smpp, smtp = listeners = [socket.create_server(("127.0.0.1", 0), backlog=1024) for _ in range(3)]
    process = multiprocessing.Process(target=serve, args=[web, 0, smpp, smtp, receipts], daemon=True)
    process.start()
    web_port, *others = (listener.getsockname()[1] for listener in listeners)
    try:
        yield Gateway(f"http://127.0.0.1:{web_port}", *others)
    finally:
        process.kill()


def serve(listener: socket.socket, latency_seconds: float = 0, smpp=None, smtp=None, receipts=False) -> None:
    async def forever():
        _Kannel.latency_seconds, _Kannel.owed = latency_seconds, asyncio.Queue() if receipts else None
        for kind, sock in ((_Kannel, listener), (_Centre, smpp), (_MailServer, smtp)):
            if sock:
                await asyncio.get_running_loop().create_server(kind, sock=sock)
        await asyncio.gather(asyncio.Future(), *(_report() for _ in range(_RECEIPTS_IN_FLIGHT * receipts)))

    uvloop.run(forever())


class _Listener(asyncio.Protocol):
    def connection_made(self, transport):
        self.transport, self.unread = transport, b""


class _Kannel(_Listener):
    latency_seconds = 0.0
    owed: asyncio.Queue | None = None
    reported = 0

    def data_received(self, data):
        *requests, self.unread = (self.unread + data).split(b"\r\n\r\n")
        for request in requests:
            if request.startswith(b"GET /tally"):
                body = json.dumps(_tally(float(request.split()[1].partition(b"?")[2] or 0))).encode()
                self.transport.write(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%b" % (len(body), body))
            elif b"to=" not in request:  # The hub is probing the link.
                self.transport.write(_ACCEPTED)
            elif self.latency_seconds:
                asyncio.get_running_loop().call_later(self.latency_seconds, self._accept, request)
            else:
                self._accept(request)

    def _accept(self, request):
        _taken.append(now := time.time())
        self.transport.write(_ACCEPTED)
        if b"&priority=3" in request:
            _urgent.append(now)
        if self.owed is not None:
            self.owed.put_nowait(request.partition(b"dlr-url=")[2].partition(b"%3F")[0])


class _Centre(_Listener):
    def data_received(self, data):
        data, start, answers = self.unread + data, 0, []
        while len(data) - start >= _PDU.size:
            length, command, _, sequence = _PDU.unpack_from(data, start)
            if start + length > len(data):
                break
            if command == _SUBMIT_SM:
                _taken.append(time.time())
            body = b"%010x\0" % len(_taken) if command in (_SUBMIT_SM, 1, 2, 9) else b""  # Or a bind.
            if not command & _IS_ANSWER:
                answers.append(_PDU.pack(_PDU.size + len(body), command | _IS_ANSWER, 0, sequence) + body)
            start += length
        self.unread = data[start:]
        self.transport.write(b"".join(answers))


class _MailServer(_Listener):
    def connection_made(self, transport):
        super().connection_made(transport)
        self.is_in_mail = False
        transport.write(b"220 Ready\r\n")

    def data_received(self, data):
        self.unread += data
        if not self.unread.endswith(b"\r\n.\r\n" if self.is_in_mail else b"\r\n"):
            return
        if self.is_in_mail:
            _taken.append(time.time())
        command, self.unread = self.unread, b""
        self.is_in_mail = command == b"DATA\r\n"
        self.transport.write(
            {b"DATA\r\n": b"354 Go on\r\n", b"QUIT\r\n": b"221 Bye\r\n"}.get(command, b"250 OK\r\n")
        )


def _tally(since: float) -> dict:
    """`urgent` is when the first text of the top priority came since then; `ahead`, how many came before."""
    urgent = next(iter(_urgent[(place := bisect_left(_urgent, since)) : place + 1]), None)
    return {
        "count": len(_taken),
        "last": _taken[-1] if _taken else 0,
        "urgent": urgent,
        "ahead": urgent and bisect_left(_taken, urgent) - bisect_left(_taken, since),
        "receipts": _Kannel.reported,
    }


async def _report():
    reader = None
    while True:
        url = urlsplit(await _Kannel.owed.get())
        request = b"GET %b?status=1 HTTP/1.1\r\nHost: hub\r\n\r\n" % url.path
        head = b""
        while not head.startswith(b"HTTP/1.1 200"):
            try:
                if reader is None:
                    reader, writer = await asyncio.open_connection("127.0.0.1", url.port)
                writer.write(request)
                head = await reader.readuntil(b"\r\n\r\n")  # The hub's answer has no body.
            except (OSError, asyncio.IncompleteReadError):
                reader = None
                await asyncio.sleep(0.1)
        _Kannel.reported += 1
