"""A shell that a test types the manual's commands into."""

import os
import re
import signal
import subprocess
from contextlib import suppress

_END = "-- the commands are done --"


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
