import os
import signal
from pathlib import Path

import pytest

from tests.support.alerts import warning
from tests.support.text_gateway import text_gateway

PEOPLE = 6000


@pytest.fixture
def gateway(hub):
    with text_gateway(hub, PEOPLE) as gateway:
        gateway.stall_at = PEOPLE // 3
        yield gateway


def children(process):
    tasks = Path(f"/proc/{process.pid}/task")
    if not tasks.exists():
        pytest.skip("Finding a process's children needs Linux")
    return [int(pid) for file in tasks.glob("*/children") for pid in file.read_text().split()]


def test_after_sigkill_in_mid_send_nobody_is_missed_and_repeats_are_bounded(hub, gateway):
    hub.serve()
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    hub.kill()
    assert len(gateway.texts) < PEOPLE
    gateway.stall_at = None
    hub.serve()
    assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE
    assert 0 < gateway.texts.total() - PEOPLE <= 1000


def test_a_worker_that_is_killed_is_started_again(hub, gateway):
    hub.serve("--no-worker")
    worker = hub.start("worker")
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    for child in children(worker):
        os.kill(child, signal.SIGKILL)
    gateway.stall_at = None
    assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE


def test_an_orderly_stop_in_mid_send_repeats_nothing(hub, gateway):
    server = hub.serve()
    taken = hub.post(warning(circle="6,80 5")).json
    gateway.wait_for_the_stall()
    server.terminate()
    gateway.stall_at = None
    assert server.wait(30) == 0
    hub.serve()
    hub.finished(taken)
    assert len(gateway.texts) == gateway.texts.total() == PEOPLE
    assert "Traceback" not in hub.log.read_text()
