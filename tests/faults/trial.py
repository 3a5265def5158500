"""One warning, sent through a fault and judged at the gateway."""

import time
from contextlib import suppress
from itertools import pairwise

from tests.support.alerts import warning
from tests.support.command import wait_for
from tests.support.postgres import query

PEOPLE = 10_000
EVERYONE = "6,80 5"
# Rule 2.
MOST_REPEATS = 1000
RESUMES_WITHIN_SECONDS = 15


def add_worker(hub):
    return hub.start("worker", home=hub.new_node())


def ask(hub, sql):
    return query(hub.variables["TOCSIN_DATABASE_URL"], sql)


def wait_for_senders(hub, count):
    alive = "SELECT count(*) FROM delivery_sender WHERE lease_ends_at > now()"
    wait_for(lambda: ask(hub, alive) == [(count,)], 120)


class Trial:
    def __init__(self, hub, gateway, record_property):
        self.hub = hub
        self.gateway = gateway
        self._record = record_property
        self._log_before = len(hub.log.read_text())
        self._mended_at = None
        gateway.forget()
        gateway.fault, gateway.latency_seconds = None, 0.1

    @property
    def workers(self):
        return [one for one in self.hub.processes if one.args[-1] == "worker" and one.poll() is None]

    @property
    def log(self):
        return self.hub.log.read_text()[self._log_before :]

    def begin(self, **changes):
        """Returns when a fifth of the people have the warning."""
        self.xml = warning(circle=EVERYONE, **changes)
        reply = self.hub.post(self.xml)
        assert reply.status == 201, reply.body
        self.alert = reply.json
        wait_for(lambda: len(self.gateway.texts) >= PEOPLE // 5, 120)

    def mended(self):
        assert len(self.gateway.texts) < PEOPLE, "the fault came too late to hold anything up"
        self._mended_at = time.monotonic()

    def finished(self, alert):
        def is_done():
            with suppress(ValueError):  # While the database is away, the answer may be no JSON.
                return (latest := self.hub.progress(alert)).get("done") and latest
            return None

        return wait_for(lambda: is_done() or time.sleep(0.5), 300)

    def judge(self, fault, *, most_repeats=MOST_REPEATS):
        """Returns the seconds from the mending to the next text or, with no mending, the longest silence."""
        counts = self.finished(self.alert)["deliveries"]
        assert counts["sent"] == sum(counts.values()) == len(self.gateway.texts) == PEOPLE
        repeats = self.gateway.texts.total() - PEOPLE
        assert repeats <= most_repeats
        moments = [moment for moment, _ in self.gateway.arrivals]
        silence = max(later - earlier for earlier, later in pairwise(moments))
        resumed = self._mended_at and min(m for m in moments if m > self._mended_at) - self._mended_at
        self._record("fault", (fault, repeats, silence, resumed))
        return silence if resumed is None else resumed
