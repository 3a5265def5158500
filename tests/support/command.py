"""Runs the `tocsin` command as a user would."""

import os
import socket
import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "tocsin"]


def environment(home, **variables):
    """Only the home of this process shares its database."""
    inherited = dict(os.environ)
    if str(home) != inherited.get("TOCSIN_HOME"):
        inherited.pop("TOCSIN_DATABASE_URL", None)
        inherited.pop("TOCSIN_BROKER_URL", None)
    return inherited | {"TOCSIN_HOME": str(home)} | variables


def tocsin(*args, home, stdin=None, **variables):
    return subprocess.run(
        [*COMMAND, *map(str, args)],
        env=environment(home, **variables),
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        timeout=120,
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, seconds=30):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"still waiting after {seconds} s"
        time.sleep(0.02)
    return value
