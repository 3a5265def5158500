"""How quickly the hub answers while a million texts go out and their receipts come back, and when idle."""

import statistics
import time
from collections import defaultdict
from datetime import UTC, datetime
from uuid import UUID

from bench import gateway, memory, nation, table
from tests.support import alerts
from tests.support.live import LiveHub, fetch

_IDLE_SAMPLES = 40
_LEFT_TO_CANCEL = 30_000


def run(count: int = 1_000_000, rounds: int = 1) -> list[table.Row]:
    with gateway.running(receipts=True) as server, nation.serving(count, server) as hub:
        session = {"Cookie": nation.inside(hub, _sign_in)}
        small, idle, busy = hub.send(nation.local_warning()), defaultdict(list), defaultdict(list)
        for _ in range(_IDLE_SAMPLES):
            _sample(hub, session, small, idle)
        before, warning, started = server.tally()["count"], nation.warning(), time.time()
        large = hub.post(warning).json
        while (tally := server.tally())["count"] - before < count - _LEFT_TO_CANCEL:
            _sample(hub, session, large, busy)
        seconds, peak = time.time() - started, max(memory.of_hub(hub.processes[0].pid).values())
        stopped_after = _cancel(hub, warning, large)
    sent, heard = ((tally[key] - before) / seconds for key in ("count", "receipts"))
    rows = [
        table.Row(
            f"{name}, 95th percentile while {count:,} go out",
            f"{_p95(idle[name])} when idle; {len(busy[name])} samples",
            _p95(busy[name]),
        )
        for name in idle
    ]
    return [
        *rows,
        table.Row("From cancelling that alert to its last text", "", stopped_after),
        table.Row(
            "Receipts stored meanwhile", f"Beside {sent:,.0f} texts a second", f"{heard:,.0f} a second"
        ),
        table.at_most("Peak memory of any process meanwhile", "", peak, 1024, 400, " MiB"),
    ]


def _sample(hub: LiveHub, session: dict, alert: dict, seconds: dict[str, list[float]]) -> None:
    other = alerts.warning(circle="0,0 1", severity="Severe")  # It reaches nobody, to keep the count true.
    requests = {
        "Console: the dashboard": ("/console/", None, session),
        "Console: the alert's page": (f"/console/alerts/{alert['id']}/", None, session),
        "API: the alert's progress": (f"/api/v1/alerts/{alert['id']}", None, hub.headers),
        "API: a new alert": ("/api/v1/alerts", other, hub.headers),
        "API: a Cancel": ("/api/v1/alerts", alerts.cancel(other), hub.headers),
    }
    for name, (path, body, headers) in requests.items():
        asked = time.perf_counter()
        reply = fetch(hub.url + path, body, headers)
        seconds[name].append(time.perf_counter() - asked)
        if reply.status not in (200, 201) or b'name="password"' in reply.body:
            raise SystemExit(f"{path} was not served: {reply.status}.")
        time.sleep(0.15)


def _cancel(hub: LiveHub, warning: alerts.Cap, alert: dict) -> str:
    """By the ledger's own clock, which is read once a text has been taken."""
    asked = datetime.now(UTC)
    hub.post(alerts.cancel(warning))
    time.sleep(5)
    with nation.database_of(hub) as database:
        (last,) = database.execute(
            "SELECT last_at FROM delivery_dispatch JOIN delivery_plan p ON p.id = plan_id WHERE alert_id = ?",
            [UUID(alert["id"]).hex],
        ).fetchone()
    seconds = (datetime.fromisoformat(last).replace(tzinfo=UTC) - asked).total_seconds()
    return f"{seconds * 1000:,.0f} ms" if seconds > 0 else "All had gone"


def _sign_in() -> str:
    from django.test import Client

    from tocsin.directory import agencies
    from tocsin.directory.models import Role, User

    client = Client()
    client.force_login(User.objects.create(username="a", roles=[Role.APPROVER], agency=agencies.find("met")))
    return "; ".join(f"{cookie.key}={cookie.value}" for cookie in client.cookies.values())


def _p95(seconds: list[float]) -> str:
    return f"{statistics.quantiles(seconds, n=20, method='inclusive')[-1] * 1000:,.0f} ms"
