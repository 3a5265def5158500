"""Planning an alert with a block for each area and language, beside a one-text alert to the same people."""

import json
import os
import statistics
import tempfile
import time
from datetime import UTC, datetime, timedelta
from random import Random

from shapely import box

from bench import table
from tests.support import files
from tests.support.alerts import alert, area, info, warning

LANGUAGES = ("en", "si", "ta")
CATEGORIES = {
    "public": {"vocabulary": "plain"},
    "expert": {"vocabulary": "expert"},
    "hospital": {"vocabulary": "hospital"},
}
_DISTRICTS_A_PROVINCE = 20
_SIDE = 0.1  # Of a district, in degrees.


def run(count: int = 100_000, rounds: int = 7, areas: int = 300) -> list[table.Row]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["TOCSIN_HOME"] = folder
        from tocsin import boot

        boot.forget_cluster()
        boot.create_hub()
        _set_up(count, areas)
        plan(_one_text(), count)  # Neither side pays for imports and first reads.
        results = []
        for number in range(rounds):
            (plain, _), _ = plan(_one_text(), count)
            (tailored, _), texts = plan(_tailored(areas, number), count, templates=True)
            results.append((tailored, plain, tailored / plain))
            print(f"{texts:,} texts in {tailored:.2f} s, one in {plain:.2f} s")
    tailored, plain, ratio = map(statistics.median, zip(*results, strict=True))
    measure = f"Planning {count:,} with {areas} areas, 3 languages and 3 categories, against one text"
    return [table.at_most(measure, f"{tailored:.2f} s against {plain:.2f} s", ratio, 2, unit="x")]


def _corner(district: int) -> tuple[float, float]:
    row, column = divmod(district, _DISTRICTS_A_PROVINCE)
    return 80 + column * _SIDE, 6 + row * _SIDE


def _set_up(count: int, areas: int) -> None:
    from tocsin.directory import hub, setup
    from tocsin.directory.area_import import import_areas
    from tocsin.directory.recipient_import import import_recipients

    hub.initialise(actor="bench")
    gateway = {"url": "http://127.0.0.1:9/", "username": "u", "password": "p", "sender": "1919"}
    tables = [
        files.table("[hub]", country="LK", timezone="Asia/Colombo"),
        files.table("[[agencies]]", code="met", name="Met Office", release="direct"),
        files.table("[[channels]]", name="sms", kind="kannel", **gateway),  # Nothing is sent.
        *(files.table("[[categories]]", code=code, **keys) for code, keys in CATEGORIES.items()),
    ]
    setup.apply("".join(tables).encode(), actor="bench")
    provinces = {f"P{n // _DISTRICTS_A_PROVINCE}" for n in range(areas)}
    features = [_feature(code, "", None) for code in sorted(provinces)]
    for n in range(areas):
        west, south = _corner(n)
        outline = box(west, south, west + _SIDE, south + _SIDE).segmentize(_SIDE / 25)
        features.append(_feature(f"D{n}", f"P{n // _DISTRICTS_A_PROVINCE}", outline.__geo_interface__))
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    import_areas(content, scheme="TEST", code="code", name="name", parent="parent", actor="bench")
    import_recipients(files.recipients(_people(count, areas)), actor="bench")


def _feature(code, parent, geometry):
    properties = {"code": code, "name": f"Place {code}", "parent": parent}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def _people(count: int, areas: int):
    """Half have a home, and half follow a district or, one in fifty of them, its province."""
    random = Random(1)
    for n in range(count):
        district = random.randrange(areas)
        west, south = _corner(district)
        if n % 2:
            place = {
                "lon": west + _SIDE * random.uniform(0.01, 0.99),
                "lat": south + _SIDE * random.uniform(0.01, 0.99),
            }
        else:
            place = {"areas": f"D{district}" if n % 100 else f"P{district // _DISTRICTS_A_PROVINCE}"}
        choices = {"language": random.choice(LANGUAGES), "category": random.choice(list(CATEGORIES))}
        yield {"id": n, "sms": f"+9477{1_000_000 + n}", **place, **choices}


def _one_text() -> bytes:
    """One block with one circle. It is planned with no templates, so that everyone gets the same text."""
    return warning(circle="6.75,81 300")


def _tailored(areas: int, seed: int):
    random, blocks = Random(seed), []
    for n in range(areas):
        arrival = datetime.now(UTC) + timedelta(minutes=random.randrange(20, 200))
        measured = [
            ("waveHeight", f"{random.uniform(1, 9):.1f}"),
            ("arrivalTime", arrival.isoformat(timespec="seconds")),
        ]
        levels = {
            "severity": random.choice(["Severe", "Extreme"]),
            "urgency": random.choice(["Immediate", "Expected"]),
        }
        ground = area(f"Place D{n}", codes=[f"D{n}"])
        blocks += [
            info(ground, language=tag, event="Tsunami Warning", onset=arrival, parameters=measured, **levels)
            for tag in LANGUAGES
        ]
    return alert(*blocks)


def plan(xml: bytes, count: int, *, templates: bool = False) -> tuple[tuple[float, float], int]:
    """The elapsed and processor time from the released alert to the last batch, and how many texts it has."""
    from tocsin.alerts import intake
    from tocsin.delivery import leases, planning
    from tocsin.delivery.models import Plan
    from tocsin.directory import agencies, template_editing
    from tocsin.directory.models import Template

    Template.objects.all().delete()
    template_editing.add_starters(LANGUAGES if templates else (), actor="bench")
    intake.submit(xml, agencies.find("met"), actor="bench")
    started = time.perf_counter(), time.process_time()
    while planning.plan_next(leases.new_owner()):
        pass
    spent = time.perf_counter() - started[0], time.process_time() - started[1]
    made = Plan.objects.filter(alert__isnull=False).latest("pk")
    if (planned := made.deliveries.count()) != count:
        raise SystemExit(f"{planned:,} messages were planned for {count:,} recipients.")
    return spent, made.variants.count()
