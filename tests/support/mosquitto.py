"""A real mosquitto on loopback, its own clients as the devices, and a relay that fails on request."""

import getpass
import json
import socket
import socketserver
import subprocess
import threading
from contextlib import contextmanager, suppress

from tests.channels.sending import eventually
from tests.support import needs
from tests.support.command import free_port
from tests.support.mail import HANG_UP, SILENCE

HUB_PASSWORD = "swordfish"
OPEN_TO_ALL = "pattern readwrite #\n"


class Mosquitto:
    def __init__(self, folder, acl, more):
        self.port, self._folder, self._process = free_port(), folder, None
        self.settings = {"host": "127.0.0.1", "port": self.port, "tls": "none"}
        self.settings |= {"username": "hub", "password": HUB_PASSWORD}
        (folder / "acl").write_text(acl)
        (folder / "passwords").write_text(f"hub:{HUB_PASSWORD}\nsiren-7:{HUB_PASSWORD}\n")
        subprocess.run([needs.program("mosquitto_passwd", package="mosquitto"), "-U", folder / "passwords"])
        (folder / "mosquitto.conf").write_text(
            f"user {getpass.getuser()}\nacl_file {folder}/acl\npassword_file {folder}/passwords\n"
            f"set_tcp_nodelay true\nlistener {self.port} 127.0.0.1\n{more}"
        )

    def start(self):
        command = [needs.program("mosquitto", package="mosquitto"), "-c", self._folder / "mosquitto.conf"]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL)
        assert eventually(self._answers), "mosquitto did not start"

    def stop(self):
        self._process.terminate()
        self._process.wait()

    def publish(self, topic, payload, *options, user="hub"):
        subprocess.run([*self._client("pub", user), "-t", topic, "-m", payload, *options], check=True)

    @contextmanager
    def device(self, pattern):
        """A subscriber. Calling it gives all that it has been sent so far, as (topic, text)."""
        command = [*self._client("sub", "hub"), "-t", pattern, "-t", "tocsin/mark", "-F", "%t %p"]
        self.publish("tocsin/mark", "ready", "-r")
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            heard = []

            def up_to(mark):
                for line in iter(process.stdout.readline, f"tocsin/mark {mark}\n"):
                    assert line, "mosquitto_sub ended"
                    heard.append(tuple(line.rstrip("\n").split(" ", 1)))

            def look():
                self.publish("tocsin/mark", mark := f"look-{free_port()}")
                up_to(mark)
                return [(topic, text) for topic, text in heard if topic != "tocsin/mark"]

            try:
                up_to("ready")
                yield look
            finally:
                process.terminate()

    def retained(self, branch="areas"):
        """What a device that is switched on now would read, by area."""
        with self.device(f"tocsin/{branch}/#") as look:
            return {topic.split("/", 2)[2]: json.loads(text) for topic, text in look()}

    def _client(self, kind, user):
        program = needs.program(f"mosquitto_{kind}", package="mosquitto-clients")
        return [
            program,
            "-h",
            "127.0.0.1",
            "-p",
            str(self.port),
            "-u",
            user,
            "-P",
            HUB_PASSWORD,
            "-q",
            "1",
            "--nodelay",
        ]

    def _answers(self):
        with socket.socket() as knock:
            return knock.connect_ex(("127.0.0.1", self.port)) == 0


@contextmanager
def real_mosquitto(folder, *, acl=OPEN_TO_ALL, more=""):
    broker = Mosquitto(folder, acl, more)
    broker.start()
    try:
        yield broker
    finally:
        broker.stop()


class _Relay(socketserver.StreamRequestHandler):
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(OSError, IndexError), socket.create_connection(("127.0.0.1", self.server.to)) as broker:
            broker.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._back, args=[broker], daemon=True).start()
            try:
                while self._forward(broker):
                    pass
            finally:
                broker.shutdown(socket.SHUT_RDWR)

    def _forward(self, broker):
        head, length, shift = self.rfile.read(1), 0, 0
        while not shift or head[-1] & 0x80:
            head += bytes([self.rfile.read(1)[0]])
            length, shift = length | (head[-1] & 0x7F) << shift, shift + 7
        body, fault = self.rfile.read(length), None
        if head[0] >> 4 == 3 and b"/hub/echo" not in body:  # A PUBLISH, of an alert.
            with suppress(IndexError):
                fault = self.server.faults.pop(0)
        if fault is None:
            broker.sendall(head + body)
        elif fault not in (SILENCE, HANG_UP):
            number = body[2 + int.from_bytes(body[:2]) :][:2]
            self.wfile.write(b"\x40\x03" + number + bytes([fault]))
        return fault != HANG_UP

    def _back(self, broker):
        with suppress(OSError):
            while data := broker.recv(65536):
                self.request.sendall(data)


@contextmanager
def faulty_relay(broker):
    """`faults` lists what the next messages meet, once each: SILENCE, HANG_UP or a PUBACK's reason code."""
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), _Relay) as relay:
        relay.daemon_threads, relay.block_on_close, relay.to, relay.faults = True, False, broker.port, []
        relay.settings = broker.settings | {"port": relay.server_address[1]}
        threading.Thread(target=relay.serve_forever, args=[0.005], daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()
