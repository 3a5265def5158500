"""One hub's life in real processes: from SQLite to a cluster, which then loses its broker and its primary."""

import sqlite3
from contextlib import closing

from tests.support.alerts import cancel, warning
from tests.support.command import tocsin, wait_for
from tests.support.live import LiveHub, fetch
from tests.support.postgres import Postgres, query
from tests.support.redis import Redis
from tests.support.text_gateway import text_gateway

PEOPLE = 1500


def test_a_hub_moves_to_a_cluster_and_outlives_its_broker_and_its_primary(tmp_path):
    with (
        Postgres(durable=True) as primary,
        Redis(tmp_path) as redis,
        LiveHub(tmp_path) as hub,
        text_gateway(hub, PEOPLE) as gateway,
    ):
        url = primary.new_database()
        hub.serve()
        first = hub.send(xml := warning(circle="6,80 5"))
        certificate = (hub.home / "keys/signing.crt").read_bytes()
        _move(hub, url)

        with Postgres(standby_of=primary) as standby:
            primary.query("ALTER SYSTEM SET synchronous_standby_names = '*'")
            primary.query("SELECT pg_reload_conf()")
            hub.variables = {
                "TOCSIN_DATABASE_URL": primary.url("hub1", standby),
                "TOCSIN_BROKER_URL": redis.url,
            }
            hub.start("worker", home=(node := hub.new_node()))
            hub.serve()
            wait_for(lambda: redis.listeners() == 4, 60)
            assert (node / "keys/signing.crt").read_bytes() == certificate
            assert hub.progress(first) == first

            # Everything that was sent from SQLite is followed up from PostgreSQL.
            gateway.texts.clear()
            assert hub.send(cancel(xml))["deliveries"]["sent"] == gateway.texts.total() == PEOPLE

            redis.kill()
            gateway.texts.clear()
            gateway.stall_at = 50
            taken = hub.post(warning(circle="6,80 5")).json
            gateway.wait_for_the_stall()
            primary.crash()
            gateway.stall_at = None
            assert fetch(f"{hub.url}/healthz").status == 503
            standby.promote()
            assert hub.finished(taken)["deliveries"]["sent"] == len(gateway.texts) == PEOPLE
            assert gateway.texts.total() - PEOPLE <= 2 * 1000

            standby.stop()
            standby.start()
            redis.start()
            wait_for(lambda: redis.listeners() == 4, 90)
            assert hub.send(warning(circle="6,80 5"))["deliveries"]["sent"] == PEOPLE
            hub.run("audit", "verify")
            assert "Starting it again" not in hub.log.read_text()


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
