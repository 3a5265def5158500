"""A shell that a test types the manual's commands into."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

_END = "-- the commands are done --"


def environment(**variables):
    """Without what would lead a command back to the checkout, or to the tests' own hub."""
    inherited = {name: value for name, value in os.environ.items() if not re.match("TOCSIN_|MAKE", name)}
    inherited.pop("PYTHONPATH", None)
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    # Compiling every module of every library would take longer than all the rest.
    return inherited | {"PATH": path, "PIP_COMPILE": "0", "no_proxy": "127.0.0.1"} | variables


class Terminal:
    """It keeps its folder and variables between commands, and ends at the first that fails."""

    def __init__(self, folder, environment):
        self._bash = subprocess.Popen(
            ["bash", "-e", "-o", "pipefail"],
            cwd=folder,
            env=environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            process_group=0,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with suppress(ProcessLookupError):
            os.killpg(self._bash.pid, signal.SIGKILL)
        self._bash.communicate()

    def run(self, commands):
        return self.start(f"{commands}\necho '{_END}'", until=_END).replace(_END, "")

    def start(self, commands, *, until):
        print(commands, file=self._bash.stdin, flush=True)
        return self.read(until=until)

    def read(self, *, until):
        shown = line = ""
        while not re.search(until, line):
            shown += (line := self._bash.stdout.readline())
            assert line, shown
        return shown

    def interrupt(self):
        """Presses Ctrl-C, and returns what is printed from then on."""
        self._bash.stdin.close()
        self._bash.stdin = None
        os.killpg(self._bash.pid, signal.SIGINT)
        return self._bash.stdout.read()
