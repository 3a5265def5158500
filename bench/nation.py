"""Hubs with very many people. Each size is imported once, and copied for every measure that needs it."""

import json
import math
import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing, contextmanager
from functools import cache
from multiprocessing import get_context
from pathlib import Path
from random import Random

from bench import memory
from bench.gateway import Gateway
from tests.support import alerts
from tests.support.live import LiveHub
from tocsin import boot

LANGUAGES = ("en", "si", "ta")
POLYGON_POINTS = 2000
_LAT, _LON = 7.5, 80.7
_TEXTS = {
    "en": {},
    "si": {"headline": "සුනාමි අනතුරු ඇඟවීම", "instruction": "උස් බිමකට යන්න."},
    "ta": {"headline": "சுனாமி எச்சரிக்கை", "instruction": "மேடான இடம் செல்க."},
}

kept_in: Path | None = None  # Where the imported hubs outlast the run.


def warning(**changes) -> alerts.Cap:
    """For everyone, in three languages. Its ragged outline runs close to the outermost homes."""
    angles = [math.tau * n / (POLYGON_POINTS - 1) for n in [*range(POLYGON_POINTS - 1), 0]]
    points = (_position(1.06 + 0.05 * math.sin(37 * angle), angle) for angle in angles)
    ground = alerts.area(polygon=" ".join(f"{lat:.5f},{lon:.5f}" for lat, lon in points))
    return alerts.alert(*(alerts.info(ground, language=tag, **_TEXTS[tag] | changes) for tag in LANGUAGES))


def local_warning(**changes) -> alerts.Cap:
    """For about one person in a thousand."""
    return alerts.warning(circle=f"{_LAT},{_LON} 3.5", **changes)


@contextmanager
def hub_of(count: int, medium: str = "sms") -> Iterator[LiveHub]:
    """It has no channel yet, and is not running."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(_imported(count, medium) / "home", Path(folder) / "home")
        with LiveHub(Path(folder)) as hub:
            yield hub


@contextmanager
def serving(count: int, server: Gateway, kind: str = "kannel") -> Iterator[LiveHub]:
    """Its worker has started, and has sent a warning to a few."""
    with hub_of(count, "email" if kind == "smtp" else "sms") as hub:
        hub.channel("out", kind, **server.settings(kind))
        hub.serve()
        hub.send(local_warning())
        yield hub


def inside(hub: LiveHub, work: Callable, *arguments):
    """Calls a function in a new process that has opened the hub."""
    with ProcessPoolExecutor(1, get_context("spawn"), _open, [str(hub.home)]) as process:
        return process.submit(work, *arguments).result()


def database_of(hub: LiveHub) -> closing[sqlite3.Connection]:
    return closing(sqlite3.connect(hub.home / "tocsin.sqlite3", timeout=60, isolation_level=None))


def import_figures(count: int) -> dict[str, float]:
    """The import's seconds and peak memory, and the longest that it kept another writer waiting."""
    return json.loads((_imported(count, "sms") / "figures.json").read_text())


def addresses(count: int, medium: str) -> list[str]:
    """In no order, as in a real list."""
    numbers = Random(1).sample(range(10_000_000), count)
    return [f"+9477{n:07}" if medium == "sms" else f"reader{n}@example.org" for n in numbers]


def _open(home: str) -> None:
    os.environ["TOCSIN_HOME"] = home
    boot.forget_cluster()
    boot.open_hub()


def _position(degrees_out: float, angle: float) -> tuple[float, float]:
    return _LAT + degrees_out * math.sin(angle), _LON + degrees_out * math.cos(angle)


@cache
def _scratch() -> tempfile.TemporaryDirectory:
    return tempfile.TemporaryDirectory()


def _imported(count: int, medium: str) -> Path:
    folder = (kept_in or Path(_scratch().name)) / f"{count}-{medium}"
    if not (folder / "figures.json").exists():
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        _write_people(folder / "people.csv", count, medium)
        with LiveHub(folder) as hub:
            (folder / "figures.json").write_text(json.dumps(_import(hub, folder / "people.csv")))
    return folder


def _write_people(file: Path, count: int, medium: str) -> None:
    random = Random(2)
    with file.open("w") as out:
        out.write(f"id,name,language,{medium},lat,lon\n")
        for n, address in enumerate(addresses(count, medium)):
            lat, lon = _position(math.sqrt(random.random()), random.uniform(0, math.tau))
            out.write(f"{n},Person {n},{random.choice(LANGUAGES)},{address},{lat:.5f},{lon:.5f}\n")


def _import(hub: LiveHub, file: Path) -> dict[str, float]:
    started, peak, longest_wait = time.perf_counter(), 0.0, 0.0
    process = hub.start("import", "recipients", file)
    with database_of(hub) as database:
        while process.poll() is None:
            peak = max(peak, memory.peak_mib(process.pid))
            asked = time.perf_counter()
            database.executescript("BEGIN IMMEDIATE; ROLLBACK")
            longest_wait = max(longest_wait, time.perf_counter() - asked)
            time.sleep(0.05)
    if process.returncode:
        raise SystemExit(hub.log.read_text())
    return {"seconds": time.perf_counter() - started, "mib": peak, "longest_wait": longest_wait}
