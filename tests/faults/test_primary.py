"""The primary database is lost for good, and nobody lifts a finger."""

import time
from concurrent.futures import ThreadPoolExecutor

from tests.faults import patroni
from tests.faults.trial import PEOPLE, RESUMES_WITHIN_SECONDS, Trial, add_worker, wait_for_senders
from tests.support.alerts import warning
from tests.support.command import wait_for
from tests.support.live import LiveHub
from tests.support.postgres import query
from tests.support.text_gateway import text_gateway


def post_steadily(hub, answers, is_enough):
    """As an agency's system would: each alert again and again, until it is taken."""
    while not is_enough():
        xml = warning(circle="0,0 1")
        while (reply := hub.post(xml)).status == 503:
            time.sleep(0.2)
        assert reply.status in (200, 201), reply.body
        answers.append((time.monotonic(), reply.json))
        time.sleep(0.2)


def test_patroni_promotes_the_standby_and_the_hub_follows(tmp_path, redis, record_property):
    with patroni.patroni(3) as members, ThreadPoolExecutor(1) as thread:
        query(patroni.url(members[:1], "postgres"), "CREATE DATABASE hub")
        with (
            LiveHub(tmp_path, database=patroni.url(members, "hub"), broker=redis.url) as hub,
            text_gateway(hub, PEOPLE) as gateway,
        ):
            hub.serve("--no-worker")
            add_worker(hub), add_worker(hub)
            wait_for_senders(hub, 2)
            trial, answers, lost_at = Trial(hub, gateway, record_property), [], None
            posting = thread.submit(
                post_steadily, hub, answers, lambda: lost_at and answers[-1][0] > lost_at + 5
            )
            wait_for(lambda: answers, 60)
            trial.begin()
            assert members[0].says("primary")
            members[0].cut_power()
            lost_at = time.monotonic()

            wait_for(lambda: any(member.says("primary") for member in members[1:]) or time.sleep(0.2), 120)
            trial.mended()
            fault = f"The primary lost; Patroni promoted a standby after {time.monotonic() - lost_at:.0f} s"
            assert trial.judge(fault) < RESUMES_WITHIN_SECONDS
            posting.result(120)
            assert [trial.finished(alert)["state"] for _, alert in answers] == ["released"] * len(answers)
            hub.run("audit", "verify")
            assert "Starting it again" not in trial.log
