"""A web server and two workers on PostgreSQL and Redis, of which each test breaks one part."""

import asyncio
import os
import time
from collections import Counter
from contextlib import contextmanager
from signal import SIGCONT, SIGKILL, SIGSTOP

import pytest
from aiohttp import web

from tests.faults.trial import EVERYONE, PEOPLE, RESUMES_WITHIN_SECONDS, ask
from tests.support import files
from tests.support.alerts import cancel, warning
from tests.support.command import free_port, wait_for
from tests.support.live import fetch, is_ready
from tests.support.publisher import publisher
from tests.support.text_gateway import connect

PAST_A_LEASE_SECONDS = 15
NOTICED_SECONDS = 5  # Senders look for changed settings every second.


def busy_worker(trial):
    """The node of a sender that has messages in hand."""
    [(owner,)] = wait_for(
        lambda: ask(trial.hub, "SELECT owner FROM delivery_batch WHERE lease_ends_at > now() LIMIT 1")
    )
    group = os.getpgid(int(owner.split("-")[-2]))
    return next(worker for worker in trial.workers if worker.pid == group)


@contextmanager
def frozen(worker):
    os.killpg(worker.pid, SIGSTOP)
    try:
        yield
    finally:
        os.killpg(worker.pid, SIGCONT)


@pytest.fixture
def paced(trial):
    """With a rate, the channel has one sender, and all stops until another takes its seat."""
    connect(trial.hub, trial.gateway, per_second=400)
    time.sleep(NOTICED_SECONDS)
    yield
    connect(trial.hub, trial.gateway)
    time.sleep(NOTICED_SECONDS)


def test_with_no_fault_an_urgent_alert_from_a_second_web_node_overtakes_on_every_worker(trial):
    hub, other = trial.hub, f"http://127.0.0.1:{(port := free_port())}"
    hub.start("serve", "--no-worker", "--port", str(port), home=hub.new_node())
    wait_for(lambda: is_ready(other), 120)
    trial.begin(headline="Drizzle", severity="Minor", urgency="Future")
    urgent = fetch(f"{other}/api/v1/alerts", warning(circle=EVERYONE, headline="Wave"), hub.headers).json
    assert [trial.finished(alert)["deliveries"]["sent"] for alert in (urgent, trial.alert)] == [PEOPLE] * 2
    assert set(trial.gateway.texts.values()) == {2}
    is_urgent = [text.startswith("Wave") for _, text in trial.gateway.arrivals]
    first = is_urgent.index(True)
    # A worker that stayed with the backlog would send half of these.
    assert is_urgent[first : first + PEOPLE].count(False) < PEOPLE / 5
    assert fetch(f"{other}/certificate.pem") == fetch(f"{hub.url}/certificate.pem")


def test_with_no_fault_two_workers_poll_a_source_once_and_do_every_chore(trial):
    with publisher() as feed:
        feed.pages["/quakes"] = b'{"type": "FeatureCollection", "features": []}'
        source = {"name": "quakes", "kind": "usgs", "url": f"{feed.url}/quakes"}
        trial.hub.apply(files.table("[[sources]]", **source))
        wait_for(lambda: feed.requests)
        time.sleep(5)
        assert feed.requests == [("/quakes", 200)]
        trial.hub.apply(files.table("[[sources]]", **source, enabled=False))
    assert ask(trial.hub, "SELECT DISTINCT due_at IS NOT NULL FROM delivery_round") == [(True,)]
    assert "Traceback" not in trial.hub.log.read_text()


def test_a_worker_is_killed(trial):
    trial.begin()
    os.killpg(busy_worker(trial).pid, SIGKILL)
    assert trial.judge("One of two workers killed") < RESUMES_WITHIN_SECONDS


def test_the_only_sender_of_a_paced_channel_is_killed(trial, paced):
    trial.begin()
    os.killpg(busy_worker(trial).pid, SIGKILL)
    assert trial.judge("The only sender of a channel with a rate killed") < RESUMES_WITHIN_SECONDS
    assert max(Counter(int(moment / 2) for moment, _ in trial.gateway.arrivals).values()) <= 2 * 400 * 1.1


def test_a_worker_is_frozen_past_its_lease_and_woken(trial, paced):
    trial.begin()
    with frozen(busy_worker(trial)):
        time.sleep(PAST_A_LEASE_SECONDS)
        assert len(trial.gateway.texts) < PEOPLE
    assert trial.judge("That sender frozen for 15 s, then woken") < RESUMES_WITHIN_SECONDS
    assert "Starting it again" not in trial.log


def test_a_worker_that_sleeps_through_a_cancel_sends_no_more_of_the_warning(trial):
    trial.begin(headline="Wave")
    with frozen(busy_worker(trial)):
        cancelled = trial.finished(trial.hub.post(cancel(trial.xml)).json)
        time.sleep(PAST_A_LEASE_SECONDS)
        before = len(trial.gateway.arrivals)
    time.sleep(3)
    # Only a request that it had begun can still leave, and the Cancel went to everyone that it had in hand.
    assert len(trial.gateway.arrivals) - before <= 64
    assert cancelled["deliveries"]["sent"] == len(trial.gateway.texts) < PEOPLE


def test_redis_is_killed_and_comes_back_empty(trial, redis):
    wait_for(lambda: redis.listeners() == 4, 120)
    trial.begin()
    redis.kill()
    assert trial.judge("Redis killed", most_repeats=0) < RESUMES_WITHIN_SECONDS

    trial.gateway.forget()
    trial.begin()
    redis.start()
    trial.judge("A new alert with no Redis, which then starts empty", most_repeats=0)
    wait_for(lambda: redis.listeners() == 4, 120)
    assert "Starting it again" not in trial.log


@pytest.mark.parametrize(("how", "words"), [("stop", "stopped"), ("crash", "crashed")])
def test_the_database_is_restarted(trial, primary, how, words):
    trial.begin()
    getattr(primary, how)()
    try:
        assert fetch(f"{trial.hub.url}/healthz").status == 503
        refusal = trial.hub.post(warning(circle=EVERYONE))
        assert (refusal.status, "post it again" in refusal.json["detail"]) == (503, True)
        time.sleep(PAST_A_LEASE_SECONDS)
    finally:
        primary.start()
    trial.mended()
    assert trial.judge(f"PostgreSQL {words}, and started 15 s later") < RESUMES_WITHIN_SECONDS
    assert "Starting it again" not in trial.log


def test_the_gateway_hangs(trial):
    async def hang(query):
        if query["to"][-1] in "01234":  # The hub cannot tell those that went out from those that were lost.
            trial.gateway.count(query)
        await asyncio.sleep(60)
        return web.Response(status=504)

    trial.begin()
    trial.gateway.fault = hang
    time.sleep(25)
    trial.gateway.fault = None
    trial.mended()
    assert trial.judge("The gateway hangs for 25 s, and loses half") < RESUMES_WITHIN_SECONDS


def test_the_gateway_refuses_connections(trial):
    trial.begin()
    trial.gateway.close()
    time.sleep(20)
    trial.gateway.open()
    trial.mended()
    assert trial.judge("The gateway refuses connections for 20 s") < RESUMES_WITHIN_SECONDS


def test_the_gateway_refuses_texts(trial):
    async def refuse(_):
        return web.Response(status=503, text="Sorry, Temporal failure")

    trial.begin()
    trial.gateway.fault = refuse
    time.sleep(20)
    trial.gateway.fault = None
    trial.mended()
    assert trial.judge("The gateway answers 503 for 20 s", most_repeats=0) < RESUMES_WITHIN_SECONDS


def test_the_gateway_throttles(trial):
    offered = Counter()

    async def throttle(_):
        offered[second := int(time.monotonic())] += 1
        return web.Response(status=429) if offered[second] > 200 else None

    trial.begin()
    trial.gateway.fault = throttle
    assert trial.judge("The gateway answers 429 above 200 a second", most_repeats=0) < RESUMES_WITHIN_SECONDS
    assert max(offered.values()) > 200
