"""An SMS centre on loopback, built on npm's smpp. One Node.js process serves all the tests."""

import atexit
import json
import subprocess
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from tests.support import needs

PASSWORD = "swordfish"
THROTTLED, BAD_NUMBER = 0x58, 0x0B


@cache
def _node():
    script = Path(__file__).with_suffix(".js")
    if not (script.parents[1] / "node_modules/smpp").is_dir():
        needs.missing("npm's smpp is not installed: npm install --prefix tests")
    command = [needs.program("node", package="nodejs"), script]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8")
    atexit.register(process.communicate)
    return process


def _order(*words):
    print(json.dumps(words), file=_node().stdin, flush=True)
    return json.loads(_node().stdout.readline())


class Centre:
    def __init__(self, number, port):
        self._number = number
        login = {"system_id": "hub", "password": PASSWORD}
        self.settings = {"host": "127.0.0.1", "port": port, "sender": "1919"} | login

    def do(self, order, *given):
        """`deafen`, `hang_up`, or `fail` with a status, "silence", "hang up" or "nonsense" a submit."""
        return _order(order, self._number, *given)

    def seen(self, name):
        """`binds`, `submits`, `others` or `mostUnanswered`."""
        return self.do("get", name)

    def ask(self, command, **fields):
        """Returns the status that the hub answers with. The call blocks."""
        return self.do("ask", command, fields)

    def texts(self):
        """Joined as a phone would join them. One that lacks a part is not shown."""
        texts, unfinished = [], {}
        for one in self.seen("submits"):
            *_, reference, count, number = bytes.fromhex(one.get("udh", "000101"))
            parts = unfinished.setdefault(key := (one["destination_addr"], reference, count), {})
            parts[number] = one["text"]
            if len(parts) == count:
                texts.append("".join(text for _, text in sorted(unfinished.pop(key).items())))
        return texts


@contextmanager
def sms_centre(**options):
    """`delay` is in milliseconds, `reports` the stat of every receipt, and `tls` a key and a cert."""
    centre = Centre(**_order("open", {"password": PASSWORD} | options))
    try:
        yield centre
    finally:
        centre.do("close")
