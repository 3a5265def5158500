"""A stand-in for Kannel that only counts, so that it is never what limits the rate."""

import asyncio
import json
import socket
import time

import uvloop

_ACCEPTED = b"HTTP/1.1 202 Accepted\r\nContent-Length: 24\r\n\r\n0: Accepted for delivery"


class _Counter(asyncio.Protocol):
    count = 0
    last = 0.0
    latency_seconds = 0.0

    def connection_made(self, transport):
        self.transport, self.unread = transport, b""

    def data_received(self, data):
        *requests, self.unread = (self.unread + data).split(b"\r\n\r\n")
        for request in requests:
            if request.startswith(b"GET /tally"):
                body = json.dumps({"count": _Counter.count, "last": _Counter.last}).encode()
                self.transport.write(b"HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%b" % (len(body), body))
            elif self.latency_seconds:
                asyncio.get_running_loop().call_later(self.latency_seconds, self._accept)
            else:
                self._accept()

    def _accept(self):
        _Counter.count += 1
        _Counter.last = time.time()
        self.transport.write(_ACCEPTED)


def serve(listener: socket.socket, latency_seconds: float = 0) -> None:
    _Counter.latency_seconds = latency_seconds

    async def forever():
        server = await asyncio.get_running_loop().create_server(_Counter, sock=listener)
        await server.serve_forever()

    uvloop.run(forever())
