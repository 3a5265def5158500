"""PostgreSQL servers under Patroni, with etcd, all from Debian's packages and on loopback."""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from signal import SIGKILL
from typing import NamedTuple

from tests.support import needs
from tests.support.command import free_port, wait_for
from tests.support.live import fetch
from tests.support.postgres import ACCOUNT, program

# The quickest that Patroni allows. A lost primary is replaced once its `ttl` has run out.
RULES = {
    "ttl": 20,
    "loop_wait": 2,
    "retry_timeout": 8,
    "synchronous_mode": True,
    "synchronous_mode_strict": True,
}


class Member(NamedTuple):
    name: str
    port: int
    api_port: int
    data: Path
    process: subprocess.Popen

    def says(self, route):
        """Such as `primary`, `replica` or `synchronous`."""
        with suppress(OSError):
            return fetch(f"http://127.0.0.1:{self.api_port}/{route}").status == 200

    def cut_power(self):
        """Patroni first, or it would start PostgreSQL again. Each of the server's processes leads a group."""
        self.process.kill()
        self.process.wait()
        with suppress(FileNotFoundError):
            master = int((self.data / "postmaster.pid").read_text().split()[0])
            children = Path(f"/proc/{master}/task/{master}/children").read_text().split()
            (self.data / "postmaster.pid").unlink()
            for pid in (master, *map(int, children)):
                with suppress(ProcessLookupError):
                    os.kill(pid, SIGKILL)


@contextmanager
def patroni(count):
    """Yields the members once one is the primary and another its synchronous standby."""
    with tempfile.TemporaryDirectory(prefix="tocsin-patroni-") as name, ExitStack() as running:
        folder = Path(name)
        if ACCOUNT:
            shutil.chown(folder, "postgres", "postgres")
        etcd_port = running.enter_context(_etcd(folder))
        members = []
        for number in range(count):
            members.append(member := _member(folder, f"db{number}", etcd_port))
            running.callback(member.cut_power)
            wait_for(lambda: members[-1].says("replica" if members[1:] else "primary"), 180)
        wait_for(lambda: any(member.says("synchronous") for member in members), 120)
        yield members


def url(members, database):
    return f"postgresql://tocsin@{','.join(f'127.0.0.1:{member.port}' for member in members)}/{database}"


@contextmanager
def _etcd(folder):
    port = free_port()
    clients, peers = f"http://127.0.0.1:{port}", f"http://127.0.0.1:{free_port()}"
    flags = {
        "data-dir": folder / "etcd",
        "listen-client-urls": clients,
        "advertise-client-urls": clients,
        "listen-peer-urls": peers,
        "initial-advertise-peer-urls": peers,
        "initial-cluster": f"default={peers}",
    }
    command = [needs.program("etcd", package="etcd-server"), *(f"--{k}={v}" for k, v in flags.items())]
    with _start(command, folder / "etcd.log") as process:
        try:
            yield port
        finally:
            process.kill()


def _member(folder, name, etcd_port):
    port, api_port = free_port(), free_port()
    settings = {
        "scope": "tocsin",
        "name": name,
        "restapi": dict.fromkeys(("listen", "connect_address"), f"127.0.0.1:{api_port}"),
        "etcd3": {"hosts": f"127.0.0.1:{etcd_port}"},
        "watchdog": {"mode": "off"},
        "bootstrap": {"dcs": RULES, "initdb": [{"encoding": "UTF8"}, {"locale": "C.UTF-8"}, "no-sync"]},
        "postgresql": dict.fromkeys(("listen", "connect_address"), f"127.0.0.1:{port}")
        | {
            "data_dir": str(folder / name),
            "bin_dir": str(program("postgres").parent),
            "pgpass": str(folder / f"{name}.pgpass"),
            "authentication": {"superuser": {"username": "tocsin"}, "replication": {"username": "copier"}},
            "pg_hba": ["host all all 127.0.0.1/32 trust", "host replication all 127.0.0.1/32 trust"],
            "parameters": {"unix_socket_directories": ""},
            "basebackup": {"checkpoint": "fast"},
        },
    }
    (file := folder / f"{name}.yml").write_text(json.dumps(settings))
    process = _start([needs.program("patroni", package="patroni"), file], folder / f"{name}.log")
    return Member(name, port, api_port, folder / name, process)


def _start(command, log):
    """With a bare environment: Debian's Patroni must not find this Python's packages."""
    variables = {"PATH": "/usr/bin:/bin", "HOME": str(log.parent)}
    with log.open("ab") as out:
        return subprocess.Popen(command, cwd=log.parent, env=variables, stdout=out, stderr=out, **ACCOUNT)
