"""A Redis server of the test's own, from Debian's package, on a free port of loopback. It stores nothing."""

import subprocess
from contextlib import suppress

import redis

from tests.support import needs
from tests.support.command import free_port, wait_for


class Redis:
    def __init__(self, folder):
        self._folder = folder
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        """Empty, even after `kill`."""
        program = needs.program("redis-server", package="redis-server")
        flags = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", "", "--logfile", "redis.log"]
        self._process = subprocess.Popen([program, *flags], cwd=self._folder)
        wait_for(self._answers)

    def kill(self):
        self._process.kill()
        self._process.wait()

    def listeners(self):
        """How many processes wait for the hub's calls."""
        with redis.Redis.from_url(self.url) as client:
            return sum(int(one["psub"]) + int(one["sub"]) > 0 for one in client.client_list())

    def _answers(self):
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url) as client:
            return client.ping()
