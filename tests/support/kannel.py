"""A real Kannel on loopback, whose only SMS centre is Kannel's own `fakesmsc`."""

import re
import subprocess
from collections import defaultdict
from contextlib import ExitStack, contextmanager
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

import smsutil

from tests.support import needs
from tests.support.command import free_port, wait_for

CONFIGURATION = """\
group = core
admin-interface = 127.0.0.1
admin-port = {admin_port}
admin-password = unused
smsbox-interface = 127.0.0.1
smsbox-port = {box_port}
dlr-storage = internal

group = smsc
smsc = fake
smsc-id = island
our-host = 127.0.0.1
port = {centre_port}
connect-allow-ip = 127.0.0.1
{centre_lines}

group = smsbox
bearerbox-host = 127.0.0.1
sendsms-interface = 127.0.0.1
sendsms-port = {sendsms_port}

group = sendsms-user
username = tocsin
password = "open sesame&more"
concatenation = true
max-messages = {max_messages}
{user_lines}

group = sms-service
keyword = default
get-url = "{reply_url}"
catch-all = true
max-messages = 0
"""

# fakesmsc logs each line that it is sent, so a text with line feeds spans several entries.
LOGGED_LINE = re.compile(rb"Got message \d+: <(.*)>\n")
FIRST_LINE = re.compile(rb"\S+ (\+?\d+) (text|ucs-2|udh) (.*)", re.DOTALL)


class Part(NamedTuple):
    to: str
    header: bytes
    form: str
    content: bytes


class Kannel:
    def __init__(self, sendsms_port, centre_log, centre):
        self._centre = centre
        self.settings = {
            "url": f"http://127.0.0.1:{sendsms_port}/cgi-bin/sendsms",
            "username": "tocsin",
            "password": "open sesame&more",
            "sender": "1919",
        }
        self._centre_log = centre_log

    def write_in(self, line):
        """A phone sends an SMS, given as fakesmsc takes it: "FROM TO text WORDS"."""
        self._centre.stdin.write(line.encode() + b"\n")
        self._centre.stdin.flush()

    def parts(self):
        """Each SMS that reached the centre, in the order of arrival."""
        return [_read_part(*FIRST_LINE.fullmatch(entry).groups()) for entry in self._entries()]

    def texts(self):
        """(to, text) as phones would show them: a long text appears once all its parts have come."""
        shown, waiting = [], defaultdict(dict)
        for part in self.parts():
            reference, total, index = part.header[3:6] if part.header else (None, 1, 1)
            pieces = waiting[part.to, reference]
            pieces[index] = part
            if len(pieces) == total:
                shown.append((part.to, _show([pieces[index] for index in sorted(pieces)])))
                pieces.clear()
        return shown

    def _entries(self):
        entries = []
        for line in LOGGED_LINE.findall(self._centre_log.read_bytes()):
            if FIRST_LINE.fullmatch(line):
                entries.append(line)
            else:
                entries[-1] += b"\n" + line
        return entries


def _read_part(to, form, rest):
    header = b""
    if form == b"udh":
        encoded_header, form, rest = rest.split(b" ", 2)
        header = _unquote(encoded_header)
    content = rest if form == b"text" else _unquote(rest)
    return Part(to.decode(), header, form.decode(), content)


def _show(parts):
    """Decodes part by part, as the least forgiving phones do."""
    coding = "utf-16-be" if _is_ucs2(parts[0]) else "utf-8"
    return "".join(part.content.decode(coding, errors="replace") for part in parts)


def _is_ucs2(first):
    """The fake centre is not told the coding of a long text, but a full first part gives it away."""
    if first.form != "data":
        return first.form == "ucs-2"
    as_gsm7 = smsutil.split(first.content.decode(errors="replace"))
    return not (as_gsm7.encoding == "gsm0338" and as_gsm7.total_bytes >= 152)


def _unquote(encoded):
    return unquote_to_bytes(encoded.replace(b"+", b" "))


@contextmanager
def real_kannel(folder, *, max_messages=10, centre_lines="", user_lines="", reply_url="http://127.0.0.1:9/"):
    """The extra lines join the `smsc` and `sendsms-user` groups. Logs are left in the folder."""
    bearerbox = needs.program("bearerbox", package="kannel")
    smsbox = needs.program("smsbox", package="kannel")
    fakesmsc = needs.program("/usr/lib/kannel/test/fakesmsc", package="kannel-extras")
    ports = dict(zip(["admin_port", "box_port", "centre_port", "sendsms_port"], _free_ports(4), strict=True))
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / "kannel.conf"
    choices = {"max_messages": max_messages, "centre_lines": centre_lines, "user_lines": user_lines}
    file.write_text(CONFIGURATION.format(**ports, **choices, reply_url=reply_url))
    core_log, box_log, centre_log = (folder / f"{name}.log" for name in ("bearerbox", "smsbox", "fakesmsc"))
    with ExitStack() as running:
        core = running.enter_context(_run([bearerbox, "-v", "1", file], core_log))
        _wait_until_logged(core, core_log, b"Start-up done")
        centre = [fakesmsc, "-H", "127.0.0.1", "-r", str(ports["centre_port"])]
        centre = running.enter_context(_run(centre, centre_log))
        box = running.enter_context(_run([smsbox, "-v", "1", file], box_log))
        _wait_until_logged(box, box_log, b"Connected to bearerbox")
        _wait_until_logged(core, core_log, b"Fakesmsc client connected")
        yield Kannel(ports["sendsms_port"], centre_log, centre)


def _free_ports(count):
    ports = set()
    while len(ports) < count:
        ports.add(free_port())
    return ports


@contextmanager
def _run(command, log):
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, stderr=output)
    try:
        yield process
    finally:
        process.kill()  # Asked politely, Kannel takes seconds to drain its queues.
        process.communicate()


def _wait_until_logged(process, log, words):
    wait_for(lambda: words in log.read_bytes() or process.poll() is not None)
    assert process.poll() is None, log.read_text(errors="replace")[-2000:]
