"""Each input at a size that is large in real use, and at ten times that. Cost must grow no faster."""

import gc
import json
import logging
import math
import multiprocessing
import os
import resource
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime
from random import Random
from typing import NamedTuple

from bench import table
from tests.support import files
from tests.support.alerts import alert, area, info, warning

# Ten, and room for sorting and for the processor's caches. Growth by the square would give a hundred.
_MOST_GROWTH = 15
_PLACES = 3000


class Input(NamedTuple):
    name: str
    usual: int
    make: Callable[[int], object]
    take: Callable[[object], object]


def run(count: int = 0, rounds: int = 3) -> list[table.Row]:
    """`count` is ignored: each input has a size of its own. Django can open one hub in a process."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(_run, rounds).result()


def _run(rounds: int) -> list[table.Row]:
    logging.disable(logging.WARNING)  # Some of these alerts are held.
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TOCSIN_HOME"] = folder
        from tocsin import boot

        boot.forget_cluster()
        boot.create_hub()
        _set_up()
        from bench import imports  # It needs an open hub.

        return [_measure(one, rounds) for one in (*_inputs(), *map(Input._make, imports.cases()))]


def _measure(one: Input, rounds: int) -> table.Row:
    _seconds(one, one.usual)  # Neither side pays for imports and first reads.
    pairs = [(_seconds(one, one.usual), _seconds(one, 10 * one.usual)) for _ in range(rounds)]
    usual, tenfold = map(min, zip(*pairs, strict=True))
    figures = f"{tenfold * 1000:,.0f} against {usual * 1000:,.0f} ms"
    print(name := one.name.format(f"{one.usual:,}"), figures, flush=True)
    return table.at_most(name, figures, tenfold / usual, _MOST_GROWTH, unit="x")


def _seconds(one: Input, size: int) -> float:
    """Of the processor. What is stored is undone, so that each round meets the same hub."""
    from django.db import transaction

    given = one.make(size)
    gc.collect()
    with transaction.atomic():
        started = _processor_seconds()
        one.take(given)
        spent = _processor_seconds() - started
        transaction.set_rollback(True)
    return spent


def _processor_seconds() -> float:
    """A workbook is read by another process."""
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def _set_up() -> None:
    from shapely import box

    from tocsin.directory import hub, setup
    from tocsin.directory.area_import import import_areas
    from tocsin.directory.recipient_import import import_recipients

    hub.initialise(actor="bench")
    gateway = {"url": "http://127.0.0.1:9/", "username": "u", "password": "p", "sender": "1919"}
    tables = [
        files.table("[hub]", country="LK"),
        files.table("[[agencies]]", code="met", name="Met Office", release="direct"),
        files.table("[[channels]]", name="sms", kind="kannel", **gateway),  # Nothing is sent.
    ]
    setup.apply("".join(tables).encode(), actor="bench")
    features = [
        {
            "type": "Feature",
            "properties": {"code": f"D{n}", "name": f"Place {n}"},
            "geometry": box(lon, lat, lon + 0.02, lat + 0.02).__geo_interface__,
        }
        for n, (lat, lon) in enumerate(map(_corner, range(_PLACES)))
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    import_areas(content, scheme="TEST", code="code", name="name", actor="bench")
    homes = ({"lat": lat + 0.01, "lon": lon + 0.01} for lat, lon in map(_corner, range(0, _PLACES, 30)))
    people = ({"id": f"p{n}", "sms": f"+9477{1_000_000 + n}", **home} for n, home in enumerate(homes))
    import_recipients(files.recipients(people), actor="bench")


def _corner(place: int) -> tuple[float, float]:
    row, column = divmod(place, 50)
    return 6 + row * 0.02, 80 + column * 0.02


def _inputs() -> list[Input]:
    from tocsin.cap import edxl
    from tocsin.directory import setup
    from tocsin.directory.models import Hub
    from tocsin.feedback.schema import Feedback
    from tocsin.watch.reading import feeds, mail, usgs

    profile, now = Hub.get().profile, datetime.now(UTC)

    def enveloped(size: int) -> bytes:
        return edxl.wrap(_with_areas(size), distribution_id="1", sender_id="a@example.org", sent=now)

    def read_feed(body):
        return feeds.read(body, "http://127.0.0.1/", profile)

    return [
        Input("An alert with an outline of {} points", 41_000, _with_outline, _warn),
        Input(
            "An alert with {} points that cross now and then",
            4100,
            lambda n: _with_outline(n, swap=True),
            _warn,
        ),
        Input("An alert with {} points in no order", 10_000, _with_tangle, _warn),
        Input("An alert with {} circles", 100, _with_circles, _warn),
        Input("An alert with {} geocodes", 300, lambda n: warning(*(f"D{i}" for i in range(n))), _warn),
        Input("An alert with {} areas", 300, _with_areas, _warn),
        Input("An alert with {} areas that are unknown", 300, lambda n: _with_areas(n, "X"), _warn),
        Input("An alert with {} blocks", 300, _with_blocks, _warn),
        Input("An alert with {} blocks for one place", 300, lambda n: _with_blocks(n, places=1), _warn),
        Input(
            "An alert with {} words",
            100_000,
            lambda n: warning("D0", description="Go now. " * (n // 2)),
            _warn,
        ),
        Input("An alert with {} parameters", 3000, _with_parameters, _warn),
        Input("An update with {} references", 100, _with_references, _warn),
        Input("An alert with {} addresses", 1000, _with_addresses, _warn),
        Input("An envelope with {} areas", 300, enveloped, _warn),
        Input("A feed of {} entries", 500, _feed, read_feed),
        Input("A broken feed of {} entries", 500, lambda n: _feed(n).replace(b"Flood", b"&", 1), read_feed),
        Input("A summary of {} earthquakes", 1000, _quakes, usgs.read),
        Input("A mail of {} lines", 5000, _mail, lambda raw: mail.read(raw, now, (), profile)),
        Input("An operator's report of {} towers", 10_000, _towers, Feedback.model_validate_json),
        Input("A setup file of {} agencies", 50, _agencies, lambda text: setup.apply(text, actor="bench")),
        Input("A setup file of {} templates", 100, _templates, lambda text: setup.apply(text, actor="bench")),
    ]


def _warn(xml: bytes) -> None:
    """From the bytes to the last queued message."""
    from tocsin.alerts import intake
    from tocsin.delivery import leases, planning
    from tocsin.directory import agencies

    intake.submit(xml, agencies.find("met"), actor="bench")
    while planning.plan_next(leases.new_owner()):
        pass


def _with_outline(size: int, *, swap: bool = False) -> bytes:
    turns = (2 * math.pi * n / size for n in range(size))
    ring = [f"{6.5 + 0.4 * math.sin(turn):.7f},{80.5 + 0.4 * math.cos(turn):.7f}" for turn in turns]
    for n in range(10, size - 10, 50) if swap else ():
        ring[n], ring[n + 5] = ring[n + 5], ring[n]
    return warning(polygon=" ".join([*ring, ring[0]]))


def _with_tangle(size: int) -> bytes:
    random = Random(1)
    ring = [f"{6 + random.random():.5f},{80 + random.random():.5f}" for _ in range(size)]
    return warning(polygon=" ".join([*ring, ring[0]]))


def _with_circles(size: int) -> bytes:
    return alert(info(*(area(circle="{:.2f},{:.2f} 2".format(*_corner(n))) for n in range(size))))


def _with_areas(size: int, prefix: str = "D") -> bytes:
    return alert(info(*(area(f"{prefix} {n}", codes=[f"{prefix}{n}"]) for n in range(size))))


def _with_blocks(size: int, places: int = _PLACES) -> bytes:
    return alert(*(info(area(codes=[f"D{n % places}"]), headline=f"Flood {n}") for n in range(size)))


def _with_parameters(size: int) -> bytes:
    return warning("D0", parameters=[(f"gauge{n}", f"{n}") for n in range(size)])


def _with_references(size: int) -> bytes:
    references = " ".join(f"met@example.org,{n},2026-01-01T00:00:00+00:00" for n in range(size))
    return alert(info(area(codes=["D0"])), msgType="Update", references=references)


def _with_addresses(size: int) -> bytes:
    return alert(
        info(), scope="Private", addresses=" ".join(f"x{n}" if n % 2 else f"p{n % 100}" for n in range(size))
    )


def _feed(size: int) -> bytes:
    entry = (
        "<entry><id>{0}</id><title>Flood {0}</title><link href='/{0}.xml'/><summary>Move.</summary></entry>"
    )
    return (
        f"<feed xmlns='http://www.w3.org/2005/Atom'>{''.join(map(entry.format, range(size)))}</feed>".encode()
    )


def _quakes(size: int) -> bytes:
    quake = {
        "properties": {"time": 1.7e12, "mag": 5, "place": "At sea"},
        "geometry": {"coordinates": [80, 6, 9]},
    }
    return json.dumps({"features": [{"id": f"q{n}", **quake} for n in range(size)]}).encode()


def _mail(size: int) -> bytes:
    return (
        b"From: a@example.org\r\nSubject: Tsunami\r\n\r\n"
        + b"...TSUNAMI WAVES ARE POSSIBLE ON THE COAST\r\n" * size
    )


def _towers(size: int) -> str:
    return json.dumps(
        {"identifier": "1", "towers": [{"id": f"{n}", "lat": 6, "lon": 80} for n in range(size)]}
    )


def _agencies(size: int) -> bytes:
    rows = (files.table("[[agencies]]", code=f"a{n}", name=f"Agency {n}", parent="met") for n in range(size))
    return "".join(rows).encode()


def _templates(size: int) -> bytes:
    """No two rounds share a text, since compiled ones are remembered."""
    text = "{{ area }}: " + os.urandom(4).hex()
    return "".join(
        files.table("[[templates]]", event=f"Event {n}", text=f"{text} {n}") for n in range(size)
    ).encode()
