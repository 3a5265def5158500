"""A hub moves from SQLite to a cluster, in real processes. The faults are in tests/faults."""

import sqlite3
from contextlib import closing

from tests.support.alerts import cancel, warning
from tests.support.command import tocsin, wait_for
from tests.support.live import LiveHub, fetch
from tests.support.postgres import query
from tests.support.redis import Redis
from tests.support.text_gateway import text_gateway

PEOPLE = 100


def test_a_hub_moves_to_a_cluster_and_a_new_node_follows_up_what_it_had_sent(tmp_path, postgres):
    with Redis(tmp_path) as redis, LiveHub(tmp_path) as hub, text_gateway(hub, PEOPLE) as gateway:
        hub.serve()
        first = hub.send(xml := warning(circle="6,80 5"))
        certificate = fetch(f"{hub.url}/certificate.pem")
        _move(hub, url := postgres.new_database())

        hub.variables = {"TOCSIN_DATABASE_URL": url, "TOCSIN_BROKER_URL": redis.url}
        hub.home = hub.new_node()
        hub.serve()
        wait_for(lambda: redis.listeners() == 2, 60)
        assert fetch(f"{hub.url}/certificate.pem") == certificate
        assert hub.progress(first) == first
        gateway.forget()
        assert hub.send(cancel(xml))["deliveries"]["sent"] == gateway.texts.total() == PEOPLE
        hub.run("audit", "verify")
        assert "Traceback" not in hub.log.read_text()


def _move(hub, url):
    def move():
        return tocsin("move-to-postgresql", home=hub.home, TOCSIN_DATABASE_URL=url)

    assert "The hub is running" in move().stderr
    hub.kill()
    with closing(sqlite3.connect(hub.home / "tocsin.sqlite3")) as old:
        tables = old.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        had = {name: old.execute(f"SELECT count(*) FROM {name}").fetchone()[0] for (name,) in tables}
        [(last_batch,)] = old.execute("SELECT seq FROM sqlite_sequence WHERE name = 'delivery_batch'")
    done = move()
    assert done.returncode == 0, done.stderr
    told = {table: int(count.replace(",", "")) for count, table in map(str.split, done.stdout.splitlines())}
    assert told == {name: had[name] for name in had.keys() - {"django_migrations", "sqlite_sequence"}}
    assert query(url, "SELECT count(*) FROM delivery_delivery") == [(PEOPLE,)]
    assert query(url, "SELECT nextval('delivery_batch_id_seq')") == [(last_batch + 1,)]
    assert "has moved to PostgreSQL" in hub.command("serve").stderr
