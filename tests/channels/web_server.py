"""A web server on loopback that records requests and fails as it is told to."""

import threading
from contextlib import contextmanager
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit

from tests.support.mail import HANG_UP, SILENCE


class Request(NamedTuple):
    target: str
    headers: Message
    body: bytes
    client_port: int

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.target).query))


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.requests.append(Request(self.path, self.headers, body, self.client_address[1]))
        answer = self.server.faults.pop(0) if self.server.faults else (202, "0: Accepted for delivery")
        if answer == SILENCE:
            self.rfile.read()  # Until the client gives up.
        if answer in (SILENCE, HANG_UP):
            self.close_connection = True
        else:
            self._answer(*answer)

    do_POST = do_GET  # noqa: N815

    def _answer(self, status, words):
        # Error pages often repeat the request, secrets and all.
        body = (words if status < 300 else f"{words} {self.path}").encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Location", "/elsewhere")
        self.send_header("Set-Cookie", "visit=1")
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def web_server(tls_context=None):
    """`faults` lists what happens instead of a 202, once each: (status, words), SILENCE or HANG_UP."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls_context:
            server.socket = tls_context.wrap_socket(server.socket, server_side=True)
        server.url = f"{'https' if tls_context else 'http'}://127.0.0.1:{server.server_port}"
        server.requests, server.faults = [], []
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
