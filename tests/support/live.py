"""A hub in its own processes, driven from outside by its commands and its API."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from tests.support import files
from tests.support.command import COMMAND, environment, free_port, tocsin, wait_for

_NO_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Reply(NamedTuple):
    status: int
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def fetch(url, body=None, headers=None):
    try:
        with _NO_PROXY.open(urllib.request.Request(url, body, headers or {}), timeout=60) as reply:
            return Reply(reply.status, reply.read())
    except urllib.error.HTTPError as error:
        with error:
            return Reply(error.code, error.read())


def is_ready(url):
    with suppress(OSError):
        return fetch(f"{url}/healthz").status == 200


class LiveHub:
    def __init__(self, folder, *, database="", broker=""):
        """On SQLite, unless it is given the URL of a database."""
        self.variables = {"TOCSIN_DATABASE_URL": database, "TOCSIN_BROKER_URL": broker}
        self.folder = folder
        self.home = folder / "home"
        self.log = folder / "hub.log"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.processes = []
        self.run("init")
        self.apply(
            files.table("[hub]", url=self.url, country="LK", timezone="Asia/Colombo")
            + files.table("[[agencies]]", code="met", name="Met Office", release="direct")
        )
        self.headers = {"Authorization": f"Bearer {self.run('token', 'create', '--agency', 'met').strip()}"}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.kill()

    def command(self, *args):
        return tocsin(*args, home=self.home, **self.variables)

    def run(self, *args):
        done = self.command(*args)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def write(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def apply(self, setup):
        self.run("apply", self.write("setup.toml", setup.encode()))

    def channel(self, name, kind, **settings):
        self.apply(files.table("[[channels]]", name=name, kind=kind, **settings))

    def enrol(self, people):
        self.run("import", "recipients", self.write("people.csv", files.recipients(people)))

    def start(self, *args, home=None):
        with self.log.open("ab") as log:
            variables = environment(home or self.home, **self.variables)
            process = subprocess.Popen(
                [*COMMAND, *args], env=variables, stdout=log, stderr=log, process_group=0
            )
        self.processes.append(process)
        return process

    def new_node(self):
        """The home of another machine, which has been given the secret key and nothing else."""
        home = Path(tempfile.mkdtemp(prefix="node-", dir=self.folder))
        (home / "keys").mkdir()
        shutil.copy(self.home / "keys/secret.key", home / "keys")
        return home

    def serve(self, *flags):
        process = self.start("serve", "--port", str(self.port), *flags)
        wait_for(lambda: is_ready(self.url), 90)
        return process

    def kill(self):
        """As a power cut would."""
        for process in self.processes:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        self.processes = []

    def post(self, xml):
        return fetch(f"{self.url}/api/v1/alerts", xml, self.headers)

    def progress(self, alert):
        return fetch(f"{self.url}/api/v1/alerts/{alert['id']}", headers=self.headers).json

    def finished(self, alert, seconds=60):
        return wait_for(lambda: (latest := self.progress(alert))["done"] and latest, seconds)

    def send(self, xml):
        reply = self.post(xml)
        assert reply.status == 201, reply.body
        return self.finished(reply.json)
