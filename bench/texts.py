"""Messages through the whole hub, from POST to last hand-off, beside other ways of sending the same ones."""

import statistics
import time
from collections.abc import Callable
from functools import partial

from bench import bare, gateway, nation, table
from tests.support.live import fetch

# The others are slow enough that fewer texts show their rate.
_RIVALS_SHARE = 10


def kannel(count: int = 50_000, rounds: int = 5) -> list[table.Row]:
    from bench import rivals

    few = nation.addresses(count // _RIVALS_SHARE, "sms")
    with gateway.running() as server:
        hub, loop, ratio = _beside(server, "kannel", bare.over_http, count, rounds)
        rows = [
            table.at_least(
                f"{count:,} texts, POST to last hand-off, against a bare aiohttp loop",
                *(_rates(hub, loop), ratio, 0.6, 0.9),
            )
        ]
        for name, ready in (("Apprise", rivals.apprise), ("Celery with a task for each text", rivals.celery)):
            with ready(server, few) as send:
                rate = statistics.median(
                    len(few) / seconds_for(server.url, len(few), send) for _ in range(rounds)
                )
            rows.append(
                table.at_least(f"The same, against {name}", _rates(hub, rate), hub / rate, 5, 10, "x")
            )
    return rows


def smpp(count: int = 50_000, rounds: int = 5) -> list[table.Row]:
    with gateway.running() as server:
        hub, loop, ratio = _beside(server, "smpp", bare.over_smpp, count, rounds)
    measure = f"{count:,} texts by SMPP, against a bare smpp34 loop"
    return [table.at_least(measure, _rates(hub, loop), ratio, 0.6, 0.9)]


def smtp(count: int = 50_000, rounds: int = 5) -> list[table.Row]:
    with gateway.running() as server:
        hub, loop, ratio = _beside(server, "smtp", bare.over_smtp, count, rounds)
    measure = f"{count:,} mails, against a bare aiosmtplib loop"
    return [table.at_least(measure, _rates(hub, loop), ratio, 0.6, 0.9)]


def seconds_for(url: str, count: int, start: Callable[[], object]) -> float:
    """From the start until the gateway has had `count` more messages."""
    goal = fetch(f"{url}/tally").json["count"] + count
    started = time.time()
    start()
    while (tally := fetch(f"{url}/tally").json)["count"] < goal:
        if time.time() - max(tally["last"], started) > 60:
            raise SystemExit(f"The gateway still lacks {goal - tally['count']} messages.")
        time.sleep(0.25)
    if tally["count"] != goal:
        raise SystemExit(f"The gateway got {tally['count'] - goal} messages too many.")
    return tally["last"] - started


def _beside(server: gateway.Gateway, kind: str, loop, count: int, rounds: int) -> list[float]:
    """The medians of the hub's rate, the bare loop's and their ratio. The two take turns."""
    medium = "email" if kind == "smtp" else "sms"
    send_bare, results = partial(bare.run, loop, server, nation.addresses(count, medium)), []
    with nation.serving(count, server, kind) as hub:
        for _ in range(rounds):
            plain = count / seconds_for(server.url, count, send_bare)
            whole = count / seconds_for(server.url, count, partial(hub.post, nation.warning()))
            results.append((whole, plain, whole / plain))
            print(f"{_rates(whole, plain)}: {whole / plain:.2f}")
    return [statistics.median(column) for column in zip(*results, strict=True)]


def _rates(hub: float, other: float) -> str:
    return f"{hub:,.0f} against {other:,.0f} a second"
