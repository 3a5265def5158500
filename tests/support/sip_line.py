"""A stand-in for a SIP line on loopback. It demands a digest login, and puts calls through to phones."""

import hashlib
import re
import socket
import threading
from contextlib import contextmanager, suppress
from itertools import count
from socketserver import BaseRequestHandler, StreamRequestHandler, ThreadingTCPServer, UDPServer

from tests.support.mail import HANG_UP, SILENCE

USERNAME = "trunk-7"
_REALM, _NONCE = "line.test", "5f2a9c"
_CHALLENGE = f'Digest realm="{_REALM}", nonce="{_NONCE}", qop="auth"'
_ECHOED = ("via", "from", "to", "call-id", "cseq")
_numbers = count(1)


class Packet:
    def __init__(self, data, reply):
        self.data, self.reply = data, reply
        head, _, self.body = data.decode().partition("\r\n\r\n")
        start, *lines = head.split("\r\n")
        self.method, self.target, _ = start.split(" ", 2)
        self.headers = {name.lower(): value for name, _, value in (line.partition(": ") for line in lines)}

    @property
    def number(self):
        return self.target.removeprefix("sip:").partition("@")[0]

    def answer(self, status, *headers, body=""):
        echoed = [f"{name}: {self.headers[name]}{';tag=line' * (name == 'to')}" for name in _ECHOED]
        # A line's words may repeat the number.
        lines = [f"SIP/2.0 {status} For {self.number}", *echoed, *headers, f"Content-Length: {len(body)}"]
        self.reply("\r\n".join([*lines, "", body]).encode())


class Line:
    """`faults` lists what meets a call, once each: a list of statuses, SILENCE, HANG_UP, or a function of
    the INVITE. Other calls go to the port that `phones` has for the number, or else to `operator`."""

    def __init__(self, password):
        self.password, self.faults, self.phones = password, [], {}
        self.operator = lambda invite: invite.answer(404)
        self.seen = []  # Requests that carried the right login, and those that need none.
        self._invites = {}

    def take(self, packet):
        """False to close the connection."""
        call = packet.headers["call-id"]
        if packet.method == "SIP/2.0":
            if call in self._invites and "INVITE" in packet.headers["cseq"]:
                self._invites[call].reply(packet.data)
        elif packet.method in ("INVITE", "REGISTER", "OPTIONS") and not self._is_logged_in(packet):
            is_call = packet.method == "INVITE"
            packet.answer(
                407 if is_call else 401, f"{'Proxy' if is_call else 'WWW'}-Authenticate: {_CHALLENGE}"
            )
        elif packet.method == "INVITE":
            return call in self._invites or self._connect(call, packet)
        elif packet.method != "ACK":
            self.seen.append(packet)
            packet.answer(200, f"Contact: {packet.headers.get('contact', '<sip:line>')}")
            if packet.method == "CANCEL":
                self._invites[call].answer(487)
        return True

    def requests(self, method):
        return [packet for packet in self.seen if packet.method == method]

    def _connect(self, call, invite):
        self._invites[call] = invite
        self.seen.append(invite)
        fault = self.faults.pop(0) if self.faults else None
        if fault in (SILENCE, HANG_UP):
            return fault == SILENCE
        if isinstance(fault, list):
            for status in fault:
                invite.answer(status)
        elif fault:
            fault(invite)
        else:
            self.put_through(invite)
        return True

    def put_through(self, invite):
        if invite.number in self.phones:
            self.udp.sendto(invite.data, ("127.0.0.1", self.phones[invite.number]))
        else:
            self.operator(invite)

    def _is_logged_in(self, packet):
        given = packet.headers.get("proxy-authorization") or packet.headers.get("authorization", "")
        said = dict(re.findall(r'(\w+)="?([^",]*)', given))
        secret, request = _md5(USERNAME, _REALM, self.password), _md5(packet.method, packet.target)
        return said and said["response"] == _md5(secret, _NONCE, said["nc"], said["cnonce"], "auth", request)


def _md5(*parts):
    return hashlib.md5(":".join(parts).encode()).hexdigest()


class OverUdp(BaseRequestHandler):
    def handle(self):
        data, udp = self.request
        self.server.line.take(Packet(data, lambda answer: udp.sendto(answer, self.client_address)))


class OverTcp(StreamRequestHandler):
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(ConnectionError):
            while head := b"".join(iter(lambda: self.rfile.readline().removeprefix(b"\r\n"), b"")):
                body = self.rfile.read(int(re.search(rb"Content-Length: (\d+)", head)[1]))
                if not self.server.line.take(Packet(head + b"\r\n" + body, self.wfile.write)):
                    return


@contextmanager
def sip_line(password, transport="udp"):
    kind, handler = (UDPServer, OverUdp) if transport == "udp" else (ThreadingTCPServer, OverTcp)
    with kind(("127.0.0.1", 0), handler) as server:
        line = server.line = Line(password)
        line.udp, line.port = server.socket, server.server_address[1]
        line.settings = {"host": "127.0.0.1", "port": line.port, "transport": transport}
        line.settings |= {"sender": "+94112000000", "username": USERNAME, "password": password}
        server.daemon_threads = True
        threading.Thread(target=server.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield line
        finally:
            server.shutdown()


@contextmanager
def audio_port(invite, status=200):
    """Answers with a port for audio in G.711, and yields its socket."""
    with socket.socket(type=socket.SOCK_DGRAM) as audio:
        audio.bind(("127.0.0.1", 0))
        audio.settimeout(20)
        offer = ["v=0", "o=- 1 1 IN IP4 127.0.0.1", "s=-", "c=IN IP4 127.0.0.1", "t=0 0"]
        body = "\r\n".join([*offer, f"m=audio {audio.getsockname()[1]} RTP/AVP 0", ""])
        contact = f"Contact: {invite.headers['route'].replace(';lr', '')}"
        invite.answer(status, contact, "Content-Type: application/sdp", body=body)
        yield audio


def hang_up(invite):
    _within_call(invite, "BYE")


def press_by_info(invite, key):
    _within_call(
        invite, "INFO", "Content-Type: application/dtmf-relay", body=f"Signal={key}\r\nDuration=160\r\n"
    )


def _within_call(invite, method, *more, body=""):
    headers, number = invite.headers, next(_numbers)
    lines = [
        f"{method} {headers['contact'].strip('<>')} SIP/2.0",
        f"Via: {headers['via'].replace('z9hG4bK', f'z9hG4bK{number}')}",
        f"From: {headers['to']};tag=line",
        f"To: {headers['from']}",
        f"Call-ID: {headers['call-id']}",
        f"CSeq: {number} {method}",
        *more,
        f"Content-Length: {len(body)}",
    ]
    invite.reply("\r\n".join([*lines, "", body]).encode())
