"""A million recipients: planning, the first message, overtaking, and how time and memory grow."""

import statistics
import time
from functools import cache, partial

from bench import gateway, memory, nation, table
from bench.texts import seconds_for
from tests.support import alerts
from tests.support.command import wait_for

MILLION = 1_000_000
_BARE_SELECT = """
    SELECT a.value, a.medium, r.id, r.category_id, r.language, r.lon, r.lat
    FROM directory_address a JOIN directory_recipient r ON r.id = a.recipient_id
"""


def planning(count: int = MILLION, rounds: int = 3) -> list[table.Row]:
    planned, selected, ratio = _planned(count, rounds)
    measure = f"Planning {count:,} recipients (2,000 points, 3 languages), against a bare SELECT"
    return [table.at_most(measure, f"{planned:.1f} s against {selected:.2f} s", ratio, 3, 1.5, "x")]


def first_message(count: int = MILLION, rounds: int = 3) -> list[table.Row]:
    many, few = (_first_message(size, rounds) for size in (count, 1000))
    is_met = many / few <= 3 or many < 1
    return [
        table.Row(
            f"First message with {count:,} recipients, against that with 1,000",
            f"{many:.2f} s against {few:.2f} s",
            f"{many / few:.2f}x",
            *("at most 3x, or under 1 s", "the same", is_met, is_met),
        )
    ]


def overtaking(count: int = MILLION, rounds: int = 3) -> list[table.Row]:
    """The Minor alert is still being planned in the first rounds. The worst round counts."""
    passed = []
    with gateway.running() as server, nation.serving(count, server) as hub:
        before = server.tally()["count"]
        hub.post(nation.warning(severity="Minor"))
        wait_for(lambda: server.tally()["count"] > before + 1000)
        for _ in range(3 * rounds):
            asked = time.time()
            urgent = hub.post(nation.local_warning()).json
            accepted = time.time()
            hub.finished(urgent)
            passed.append(server.tally(accepted)["ahead"] if server.tally(asked)["urgent"] > accepted else 0)
            print(f"{passed[-1]:,} Minor messages")
            time.sleep(0.5)
        if server.tally()["last"] < time.time() - 0.4:
            raise SystemExit("The Minor alert was all sent before the last round. Use more recipients.")
    measure = "Minor messages sent between an Extreme alert's acceptance and its first message"
    figures = f"The worst of {len(passed)}; the median is {statistics.median(passed):,.0f}"
    return [table.at_most(measure, figures, max(passed), 3000, 200)]


def growth(count: int = MILLION, rounds: int = 3) -> list[table.Row]:
    sizes = count, count // 10
    imported = [nation.import_figures(size) for size in sizes]
    sent, peaks = zip(_sent(count, 1), _sent(count // 10, rounds), strict=True)
    seconds = {
        "Import": [figures["seconds"] for figures in imported],
        "Planning": [_planned(size, rounds)[0] for size in sizes],
        "Sending": sent,
    }
    rows = [
        table.at_most(
            f"{step}: time for {count:,} against {count // 10:,}",
            *(f"{many:.1f} s against {few:.2f} s", many / few, 12, 10, "x"),
        )
        for step, (many, few) in seconds.items()
    ]
    used = {"import": imported[0]["mib"], **peaks[0]}
    each = ", ".join(f"{name} {mib:.0f}" for name, mib in sorted(used.items()))
    wait = f"{imported[0]['longest_wait']:.2f} s"
    return [
        *rows,
        table.at_most(
            f"Peak memory of any process at {count:,}", each, max(used.values()), 1024, 400, " MiB"
        ),
        table.Row(f"Longest wait to write while {count:,} are imported", "Asked 20 times a second", wait),
    ]


def _first_message(count: int, rounds: int) -> float:
    seconds = []
    with gateway.running() as server, nation.serving(count, server) as hub:
        for _ in range(rounds):
            warning, asked = nation.warning(), time.time()
            hub.post(warning)
            seconds.append(wait_for(lambda asked=asked: server.tally(asked)["urgent"]) - asked)
            print(f"{count:,} recipients: {seconds[-1]:.2f} s")
            hub.send(alerts.cancel(warning))
            time.sleep(1)
    return statistics.median(seconds)


def _sent(count: int, rounds: int) -> tuple[float, dict[str, float]]:
    """The seconds from POST to the last hand-off, and each process's peak memory."""
    with gateway.running() as server, nation.serving(count, server) as hub:
        seconds = [seconds_for(server.url, count, partial(hub.post, nation.warning())) for _ in range(rounds)]
        return statistics.median(seconds), memory.of_hub(hub.processes[0].pid)


@cache
def _planned(count: int, rounds: int) -> list[float]:
    """The medians of the seconds that planning takes, those that the SELECT takes, and their ratio."""
    with nation.hub_of(count) as hub:
        hub.channel("out", "kannel", **gateway.Gateway("http://127.0.0.1:9", 9, 9).settings("kannel"))
        results = nation.inside(hub, _plan_and_select, count, rounds)  # No sender runs.
    return [statistics.median(column) for column in zip(*results, strict=True)]


def _plan_and_select(count: int, rounds: int) -> list[tuple[float, float, float]]:
    from django.db import connection

    from bench.tailoring import plan

    results = []
    for _ in range(rounds):
        started = time.perf_counter()
        with connection.cursor() as cursor:
            cursor.execute(_BARE_SELECT)
            cursor.fetchall()
        selected = time.perf_counter() - started
        (planned, processor), _ = plan(nation.warning(), count)
        print(
            f"Planned in {planned:.2f} s ({processor:.2f} s of processor time), selected in {selected:.2f} s"
        )
        results.append((planned, selected, planned / selected))
    return results
