from datetime import timedelta

from django.db import connection
from django.test.utils import CaptureQueriesContext
from prometheus_client.parser import text_string_to_metric_families

from tests.support.alerts import warning
from tocsin.channels.base import Refused, TryAgain
from tocsin.delivery import schedule, seats


def scrape(world):
    reply = world.client.get("/metrics", headers=world.headers())
    samples = (one for family in text_string_to_metric_families(reply.text) for one in family.samples)
    return {" ".join([one.name.removeprefix("tocsin_"), *one.labels.values()]): one.value for one in samples}


def test_the_figures_follow_a_backlog_and_never_read_the_ledger(world):
    crowd = world.crowd(5, areas="GALLE")
    world.accept(warning("GALLE"))
    world.clock.shift(timedelta(seconds=20))
    assert scrape(world)["unplanned_age_seconds"] == 20
    world.plan()
    world.clock.shift(timedelta(seconds=7))
    seen = scrape(world)
    assert [seen[k] for k in ("unplanned_age_seconds", "backlog_age_seconds sms", "backlog_batches sms")] == [
        0,
        7,
        1,
    ]

    world.sms.fail_with(TryAgain("Down."))
    world.work()
    assert (scrape(world)["channel_up sms"], scrape(world)["channel_up email"]) == (0, 1)

    async def refuse_one(message):
        if message.address == crowd[0].phone:
            raise Refused("No such number.")

    world.sms.before = refuse_one
    world.advance(seconds=5)
    world.do("summaries")
    with CaptureQueriesContext(connection) as queries:
        seen = scrape(world)
    assert [seen[f"attempts_total sms {outcome}"] for outcome in ("sent", "refused", "retried")] == [4, 1, 5]
    assert [seen[k] for k in ("backlog_batches sms", "recent_messages sms failed", "alerts released")] == [
        0,
        1,
        1,
    ]
    assert [query for query in queries if "delivery_delivery" in query["sql"]] == []


def test_the_figures_need_a_token_and_their_own_can_do_nothing_else(world, monkeypatch):
    def status(token):
        return world.client.get("/metrics", headers={"Authorization": f"Bearer {token}"}).status_code

    assert [world.client.get("/metrics").status_code, status(""), status("reads-only")] == [401] * 3
    monkeypatch.setenv("TOCSIN_METRICS_TOKEN", "reads-only")
    assert [status("reads-only"), status("reads-onlý"), status("")] == [200, 401, 401]
    headers = {"Authorization": "Bearer reads-only"}
    assert (
        world.client.post("/api/v1/alerts", warning("GALLE"), "text/xml", headers=headers).status_code == 401
    )


def test_health_asks_after_the_worker_only_when_told_to(world):
    def health():
        return [world.client.get(path).status_code for path in ("/healthz", "/healthz?worker")]

    assert health() == [200, 503]
    seats.Seating().review({}, [])
    assert world.client.get("/healthz?worker").text == "No planner is running.\n"
    schedule.claim("planner")
    assert health() == [200, 200]
    world.clock.shift(timedelta(seconds=20))
    assert (health(), scrape(world)["senders"], scrape(world)["planner_up"]) == ([200, 503], 0, 0)
