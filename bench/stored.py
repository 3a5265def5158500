"""Pages of a hub with years of alerts stored, beside the same pages of a small one: python -m bench.stored"""

import argparse
import os
import statistics
import tempfile
import time
from pathlib import Path


def run(count: int, rounds: int, keep: Path | None = None, only: str = "") -> None:
    """Prints each page's processor time. Hubs in `keep` are used again."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep or Path(scratch)
        os.environ["TOCSIN_HOME"] = str(folder)
        from tocsin import boot

        boot.forget_cluster()
        boot.create_hub()
        from bench import stored_hubs

        hubs = folder / "small.sqlite3", folder / "large.sqlite3"
        if not hubs[1].exists():
            stored_hubs.make(*hubs, max(1, count // stored_hubs.ALERTS))
        timings = []
        for hub in hubs:
            stored_hubs.use(hub)
            timings.append(_timings(rounds, only))
    small, large = timings
    print(f"{'Median processor time, in ms':<36}{'small':>8}{'large':>8}{'ratio':>8}")
    for name, seconds in large.items():
        print(f"{name:<36}{1000 * small[name]:>8.0f}{1000 * seconds:>8.0f}{seconds / small[name]:>8.1f}")


def _timings(rounds: int, only: str) -> dict[str, float]:
    from django.test import Client

    from tocsin.alerts.models import Alert
    from tocsin.delivery.models import Delivery
    from tocsin.directory.models import User

    print(f"{Alert.objects.count():,} alerts and {Delivery.objects.count():,} deliveries", flush=True)
    client = Client(SERVER_NAME="127.0.0.1")
    client.force_login(User.objects.get(username="author"), "django.contrib.auth.backends.ModelBackend")

    def seconds(work) -> float:
        started = time.process_time()
        if callable(work):
            work()
        elif (reply := client.get(work)).status_code != 200 or not reply.getvalue():
            raise SystemExit(f"{work} answered {reply.status_code}.")
        return time.process_time() - started

    return {
        name: statistics.median([seconds(work) for _ in range(rounds + 1)][1:])  # The first fills caches.
        for name, work in (_pages() | _chores()).items()
        if only.lower() in name.lower()
    }


def _pages() -> dict[str, str]:
    from tocsin.reports.models import Summary

    summary = Summary.objects.select_related("alert").get(pk=1)
    latest, ever = Summary.objects.latest("pk"), "since=2000-01-01"
    return {
        "Dashboard": "/console/",
        "Dashboard's map": "/console/dashboard/ground.json",
        "Alert list": "/console/alerts/",
        "Alert list, last page": "/console/alerts/?page=99999",
        "Alert list, by state": "/console/alerts/?state=expired",
        "Alert list, searched": "/console/alerts/?text=cyclone",
        "Held alerts": "/console/held/",
        "An alert": f"/console/alerts/{summary.alert_id}/",
        "Incident list": "/console/incidents/",
        "An incident, with its outlook": latest.incident.console_path,
        "Last mile": "/console/last-mile/",
        "Public home": "/",
        "Public check of a place": "/check?area=Galle",
        "Public past alerts": "/past",
        "Public alert": summary.alert.page_path,
        "RSS feed": "/feeds/rss.xml",
        "Atom feed": "/feeds/atom.xml",
        "GeoJSON feed": "/feeds/alerts.geojson",
        "Report on alerts": "/console/reports/",
        "Report on alerts, by area": "/console/reports/?by=area",
        "Report on alerts, by channel": "/console/reports/?by=channel",
        "Report on alerts, all years": f"/console/reports/?{ever}",
        "Report on reach": "/console/reports/reach/",
        "Report on reach, one area": "/console/reports/reach/?area=Galle",
        "Report on reach, all years": f"/console/reports/reach/?{ever}",
        "Report on one alert": f"/console/reports/alerts/{summary.pk}/",
        "Report on preparedness": "/console/reports/preparedness/",
        "Report on clusters": "/console/reports/clusters/",
        "Report: outlook": "/console/reports/outlook/?area=Galle",
    }


def _chores():
    """They share the planner's process, so a slow one delays a warning."""
    from tocsin.delivery import leases, planning, worker
    from tocsin.reports.chores import CHORES

    idle = {
        "Worker: sweep": worker.sweep,
        "Worker: look for work": lambda: planning.plan_next(leases.new_owner()),
    }
    return idle | {f"Chore: {chore.name}": chore.work for chore in CHORES}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--count", type=int, default=100_000, help="of alerts, each with about 100 deliveries"
    )
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the hubs for the next run")
    parser.add_argument("--only", default="", help="the pages whose names hold this")
    run(**vars(parser.parse_args()))
