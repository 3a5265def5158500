"""Faults in mid-send, with real processes. `make faults` runs them, and prints what the gateway saw."""

import pytest

from tests.faults.trial import PEOPLE, Trial, add_worker, wait_for_senders
from tests.support.live import LiveHub
from tests.support.postgres import Postgres
from tests.support.redis import Redis
from tests.support.text_gateway import text_gateway


@pytest.fixture(scope="session")
def primary():
    with Postgres(durable=True) as server:
        yield server


@pytest.fixture(scope="session")
def redis(tmp_path_factory):
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, primary, redis):
    """A web server, with no worker yet, and its gateway."""
    folder = tmp_path_factory.mktemp("cluster")
    with (
        LiveHub(folder, database=primary.new_database(), broker=redis.url) as hub,
        text_gateway(hub, PEOPLE) as gateway,
    ):
        hub.serve("--no-worker")
        yield hub, gateway


@pytest.fixture
def trial(cluster, record_property):
    """With two workers, each in a home of its own."""
    hub, gateway = cluster
    trial = Trial(hub, gateway, record_property)
    while len(trial.workers) < 2:
        add_worker(hub)
    wait_for_senders(hub, 2)
    return trial


def pytest_terminal_summary(terminalreporter):
    passed = terminalreporter.stats.get("passed", [])
    if seen := [row for report in passed for name, row in report.user_properties if name == "fault"]:
        terminalreporter.section(f"at the gateway, of {PEOPLE:,} texts; nobody was missed")
        terminalreporter.line(f"{'Fault':<60}{'Repeats':>8}{'Longest silence':>17}{'Resumed after':>15}")
        for fault, repeats, silence, resumed in seen:
            after = "" if resumed is None else f"{resumed:.1f} s"
            terminalreporter.line(f"{fault:<60}{repeats:>8}{silence:>15.1f} s{after:>15}")
