"""The database goes away and comes back, in this process. tests/faults does it with real servers."""

import sqlite3

import psycopg
import pytest
from django.db import OperationalError, connection

from tests.support.alerts import warning
from tests.support.world import IN_GALLE
from tocsin.alerts import intake
from tocsin.database import outages
from tocsin.delivery import batches, leases
from tocsin.directory.models import Channel


@pytest.fixture(autouse=True)
def _briskly_and_forgotten(monkeypatch):
    monkeypatch.setattr(outages, "_AGAIN_SECONDS", 0)
    monkeypatch.setattr(outages, "_last_missed_at", outages._last_missed_at)


def disk_full(monkeypatch, module, name, *, times):
    """The function's next calls fail as the database's driver would."""
    work, left = getattr(module, name), list(range(times))

    def failing(*args, **kwargs):
        if not left:
            return work(*args, **kwargs)
        left.pop()
        cause = sqlite3.OperationalError() if connection.vendor == "sqlite" else psycopg.errors.DiskFull()
        cause.sqlite_errorcode = sqlite3.SQLITE_FULL
        raise OperationalError("the disk is full") from cause

    monkeypatch.setattr(module, name, failing)


def test_a_sender_remembers_what_it_sent_until_it_can_record_it(world, monkeypatch):
    resident = world.person(**IN_GALLE)
    disk_full(monkeypatch, batches, "settle", times=3)
    taken = world.accept(warning("GALLE"))
    world.work()
    assert (len(resident.texts), world.look(taken)["done"]) == (1, True)


def test_the_api_asks_for_the_alert_again(world, monkeypatch):
    disk_full(monkeypatch, intake, "submit", times=1)
    refusal = world.post(xml := warning("GALLE"))
    assert (refusal.status_code, refusal["Retry-After"]) == (503, "1")
    assert world.post(xml).status_code == 201


def test_the_first_sender_back_leaves_the_others_time_to_report(world, monkeypatch):
    world.person(**IN_GALLE)
    world.accept(warning("GALLE"))
    world.plan()
    sms = Channel.objects.get(name="sms").pk
    in_hand = batches.claim(sms, "slow")
    world.clock.shift(2 * leases.LEASE)
    disk_full(monkeypatch, batches, "claim", times=2)
    monkeypatch.setattr(outages, "_RETURN_SECONDS", 60)
    assert outages.patiently(batches.claim, sms, "quick") is None
    monkeypatch.setattr(outages, "_RETURN_SECONDS", 0)
    assert batches.claim(sms, "quick") == in_hand
