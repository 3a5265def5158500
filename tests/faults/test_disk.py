"""The disk fills, under each database. Mounting a small one needs root, on Linux."""

import errno
import sqlite3
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from tests.faults.trial import PEOPLE, RESUMES_WITHIN_SECONDS, Trial
from tests.support import needs
from tests.support.alerts import warning
from tests.support.live import LiveHub
from tests.support.postgres import Postgres, program
from tests.support.text_gateway import text_gateway


@pytest.fixture
def disk():
    with tempfile.TemporaryDirectory(prefix="tocsin-disk-") as folder:
        done = subprocess.run(
            ["mount", "-t", "tmpfs", "-o", "size=256m", "tmpfs", folder], capture_output=True
        )
        if done.returncode:
            needs.missing(f"a tmpfs cannot be mounted: {done.stderr.decode()}")
        yield Path(folder)
        subprocess.run(["umount", "--lazy", folder], check=True)


@contextmanager
def full(disk):
    with (disk / "filler").open("wb", buffering=0) as filler, pytest.raises(OSError) as refusal:
        while True:
            filler.write(bytes(2**20))
    assert refusal.value.errno == errno.ENOSPC
    yield
    (disk / "filler").unlink()


def post_until_refused(hub):
    """A database has room in its files for a while. Returns the alerts taken, and the one refused."""
    taken = []
    while (reply := hub.post(xml := warning(circle="0,0 1", description="Large. " * 30_000))).status == 201:
        taken.append(reply.json)
    assert (reply.status, "post it again" in reply.json["detail"]) == (503, True)
    return taken, xml


def assert_nothing_was_lost(trial, taken, refused):
    assert [trial.finished(alert)["state"] for alert in taken] == ["released"] * len(taken)
    assert trial.hub.post(refused).status == 201  # So nothing of it had been stored.
    trial.hub.run("audit", "verify")
    assert "Starting it again" not in trial.log


def test_under_sqlite(tmp_path, disk, record_property):
    (tmp_path / "home").symlink_to(disk)
    with LiveHub(tmp_path) as hub, text_gateway(hub, PEOPLE) as gateway:
        hub.serve()
        trial = Trial(hub, gateway, record_property)
        trial.begin()
        with full(disk):
            taken, refused = post_until_refused(hub)
            time.sleep(25)  # Long enough for leases to lapse twice.
            assert hub.progress(trial.alert)["done"] is False
        trial.mended()
        assert trial.judge("SQLite's disk full for 25 s") < RESUMES_WITHIN_SECONDS
        assert_nothing_was_lost(trial, taken, refused)
        with closing(sqlite3.connect(disk / "tocsin.sqlite3")) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_under_postgresql(tmp_path, disk, record_property):
    with (
        Postgres(durable=True, disk=disk) as server,
        LiveHub(tmp_path, database=(url := server.new_database())) as hub,
        text_gateway(hub, PEOPLE) as gateway,
    ):
        hub.serve()
        trial = Trial(hub, gateway, record_property)
        trial.begin()
        with full(disk):
            taken, refused = post_until_refused(hub)
            time.sleep(25)
        if not server.is_running:  # It stops when it cannot write its log.
            server.start()
        trial.mended()
        assert trial.judge("PostgreSQL's disk full for 25 s") < RESUMES_WITHIN_SECONDS
        assert_nothing_was_lost(trial, taken, refused)
        subprocess.run([program("pg_amcheck"), "--install-missing", "--heapallindexed", url], check=True)
