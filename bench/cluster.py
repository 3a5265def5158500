"""Four workers beside one, on PostgreSQL and Redis, to a gateway that is slow to answer."""

import multiprocessing
import socket
import statistics
import tempfile
from pathlib import Path

from bench import gateway
from bench.texts import seconds_for
from tests.support.alerts import warning
from tests.support.command import wait_for
from tests.support.live import LiveHub
from tests.support.postgres import Postgres, query
from tests.support.redis import Redis

LATENCY_SECONDS = 0.5


def run(count: int, rounds: int) -> float:
    """Prints each round and returns the ratio of the median rates."""
    listener = socket.create_server(("127.0.0.1", 0), backlog=1024)
    url = f"http://127.0.0.1:{listener.getsockname()[1]}"
    server = multiprocessing.Process(target=gateway.serve, args=[listener, LATENCY_SECONDS], daemon=True)
    server.start()
    with (
        tempfile.TemporaryDirectory() as folder,
        Postgres(durable=True) as postgres,
        Redis(folder) as redis,
        LiveHub(Path(folder), database=(database := postgres.new_database()), broker=redis.url) as hub,
    ):
        hub.channel("sms", "kannel", url=f"{url}/cgi-bin/sendsms", username="u", password="p", sender="1919")
        hub.enrol({"id": n, "sms": f"+9477{1_000_000 + n}", "lat": 6, "lon": 80.2} for n in range(count))
        hub.serve("--no-worker")

        def rate(workers: int) -> float:
            while len(hub.processes) <= workers:
                hub.start("worker", home=hub.new_node())
            wait_for(lambda: query(database, "SELECT count(*) FROM delivery_sender") == [(workers,)], 120)
            wait_for(lambda: redis.listeners() == 2 * workers, 120)
            rates = [
                count / seconds_for(url, count, lambda: hub.post(warning(circle="6,80.2 20")))
                for _ in range(rounds)
            ]
            print(f"{workers:>8}", *(f"{one:>8,.0f}" for one in rates))
            return statistics.median(rates)

        print(f"{count:,} texts a round, each answered after {LATENCY_SECONDS} s\n workers  texts a second")
        one, four = rate(1), rate(4)
    server.terminate()
    return four / one
