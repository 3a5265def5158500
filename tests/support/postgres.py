"""A PostgreSQL server of the test's own, from Debian's package, on a free port of loopback."""

import os
import shutil
import subprocess
import tempfile
from contextlib import suppress
from itertools import count
from pathlib import Path
from signal import SIGINT, SIGQUIT

import psycopg

from tests.support import needs
from tests.support.command import free_port, wait_for

# PostgreSQL refuses to run as root.
ACCOUNT = {"user": "postgres", "group": "postgres", "extra_groups": []} if os.geteuid() == 0 else {}
# A vacuum between two tests would find the tables empty, and the next test's queries be planned for that.
_HASTY = ["fsync=off", "synchronous_commit=off", "full_page_writes=off", "autovacuum=off"]


def program(name):
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return installed[-1] if installed else needs.program(name, package="postgresql")


class Postgres:
    """Use it in a `with`. Unless it is `durable`, a crash may lose commits."""

    def __init__(self, *, durable=False, disk=None):
        self.port = free_port()
        self._settings = [] if durable else _HASTY
        self._disk = disk
        self._numbers = count(1)
        self._process = None

    def __enter__(self):
        # Not under pytest's folder, which only its owner may enter.
        self.folder = Path(tempfile.mkdtemp(prefix="tocsin-postgres-", dir=self._disk))
        if ACCOUNT:
            shutil.chown(self.folder, "postgres", "postgres")
        # A locale that sorts as people do, like most servers', and not by bytes.
        locale = ["--encoding=UTF8", "--locale=C.UTF-8", "--locale-provider=icu", "--icu-locale=en"]
        self._run("initdb", "--username=tocsin", "--auth=trust", "--no-sync", *locale)
        self.start()
        return self

    def __exit__(self, *_):
        self.crash()
        shutil.rmtree(self.folder)

    @property
    def is_running(self):
        return self._process.poll() is None

    def url(self, database):
        return f"postgresql://tocsin@127.0.0.1:{self.port}/{database}"

    def new_database(self, options=""):
        """The URL of an empty one."""
        name = f"hub{next(self._numbers)}"
        self.query(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def query(self, sql):
        return query(self.url("postgres"), sql)

    def start(self):
        settings = [f"port={self.port}", "listen_addresses=127.0.0.1", "unix_socket_directories="]
        flags = [f"--{setting}" for setting in (*settings, *self._settings)]
        with (self.folder / "log").open("ab") as log:
            command = [program("postgres"), "-D", self.folder / "data", *flags]
            self._process = subprocess.Popen(command, cwd=self.folder, stdout=log, stderr=log, **ACCOUNT)
        wait_for(self._answers, 60)

    def stop(self):
        """Cleanly, cutting off its clients."""
        self._end(SIGINT)

    def crash(self):
        self._end(SIGQUIT)

    def _end(self, signal):
        self._process.send_signal(signal)
        self._process.wait()

    def _answers(self):
        assert self._process.poll() is None, (self.folder / "log").read_text()
        with suppress(psycopg.OperationalError):
            return self.query("SELECT 1")

    def _run(self, name, *args):
        command = [program(name), "-D", self.folder / "data", *args]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, **ACCOUNT)
        assert done.returncode == 0, done.stderr


def query(url, sql):
    with psycopg.connect(url, autocommit=True) as link:
        cursor = link.execute(sql)
        return cursor.fetchall() if cursor.description else None
