"""A table or a boundary file is imported, or else refused with a Problem."""

import json
from contextlib import contextmanager, suppress

import pytest
from django.db import transaction
from hypothesis import strategies as st

from tests.directory.samples import add_areas, apply, feature, geojson, workbook
from tests.fuzz.spoiling import fuzz, spoilt, spoilt_values
from tests.readers.samples import kml, placemark, shapefile_parts, zipped
from tocsin import profiles
from tocsin.directory import towers
from tocsin.directory.area_import import import_areas, sources
from tocsin.directory.area_import.population import import_population
from tocsin.directory.recipient_import import import_recipients, rows
from tocsin.errors import Problem
from tocsin.forecasts import reading
from tocsin.forecasts.points import Measures
from tocsin.readers import tables
from tocsin.villages.importing import import_villages

# Every value is in quotation marks, since that is how `spoilt` finds one.
TABLE = (
    b'"id","name","language","sms","email","area","lat","lon","groups","range","eta","ssh_m","hazard","plan"\n'
    b'"01","Ann","ta","0770000001","a@example.org","01","7.1","80.1","A","900","2030-01-31T18:30Z","2","Flood","Go."\n'
    b'"2","Bo","en","0770000002","","01","7 N","80,2","A|B","1500","2030-01-31T19:30Z","1.5","",""\n'
)
SHORE, LAKE = [(80, 7), (80, 8), (81, 8), (80, 7)], [(80.1, 7.5), (80.3, 7.8), (80.1, 7.8), (80.1, 7.5)]
POINT = {"type": "Point", "coordinates": [80, 7]}
GEOJSON = json.loads(
    geojson(
        feature("A", eta="2030-01-31T18:30Z"),
        feature("B", geometry={"type": "GeometryCollection", "geometries": [feature("")["geometry"], POINT]}),
        crs={"properties": {"name": "EPSG:4244"}},
    )
)
FORECAST = json.loads(
    geojson(feature("A", geometry=POINT, eta="2030-01-31T18:30Z", ssh_m=2), crs=GEOJSON["crs"])
)
KML = kml(placemark('<name>A</name><Data name="code"><value>1</value></Data>', SHORE, LAKE)).encode()
PARTS = shapefile_parts(("Bahía", [SHORE, LAKE]), ("B", [SHORE])) | {"areas.cpg": "UTF-8"}


@pytest.fixture
def hub(db):
    apply('[hub]\ncountry = "LK"')
    add_areas(feature("01"))


@contextmanager
def tried():
    with suppress(Problem), transaction.atomic():
        yield
        transaction.set_rollback(True)


def as_areas(content, code="code"):
    with tried():
        import_areas(content, scheme="S", code=code, name="name", actor="test")
    with tried():
        "".join(sources.rejected(content, [code], {1: "No.", 2: "No."})).encode()


def as_forecast(content):
    with tried():
        reading.read(content, reading.Values(Measures.of(profiles.load().hazards["tsunami"])))


@st.composite
def overwritten(draw, content):
    """In a binary file, moving what follows a fault would only make it unreadable from there on."""
    spoiled, random = bytearray(content), draw(st.randoms(use_true_random=True))
    for _ in range(random.randint(1, 3)):
        at, new = (
            random.randrange(len(spoiled)),
            random.choice([b"\0" * 4, b"\xff" * 8, b"\x7f", random.randbytes(1)]),
        )
        spoiled[at : at + len(new)] = new
    return bytes(spoiled)


@fuzz(10, spoilt(TABLE))
def test_a_table(hub, case):
    for job in (import_recipients, towers.import_towers, import_villages):
        with tried():
            job(*case, actor="test")
    with tried():
        import_population(*case, scheme="ZONE", code="id", population="range", actor="test")
    with tried():
        tables.glance(*case, rows.LAYOUT)
    as_areas(*case, code="id")
    as_forecast(*case)


@fuzz(30, spoilt_values(GEOJSON, FORECAST))
def test_geojson(hub, case):
    as_areas(content := json.dumps(*case).encode())
    as_forecast(content)


@fuzz(30, spoilt(KML))
def test_kml(hub, case):
    as_areas(*case)


@fuzz(
    30,
    st.one_of(
        [
            st.tuples(st.just(name), overwritten(part if isinstance(part, bytes) else part.encode()))
            for name, part in PARTS.items()
        ]
    ),
)
def test_a_shapefile(hub, case):
    as_areas(zipped(PARTS | dict(case)))


@fuzz(30, overwritten(zipped({"a.kml": KML})) | overwritten(zipped({"a.csv": TABLE})))
def test_an_archive(hub, case):
    as_areas(*case)


@fuzz(2, overwritten(workbook(People=[["id", "sms"], ["a", 770000001]])))
def test_a_workbook(case):
    with suppress(Problem):
        list(tables.read(*case, rows.LAYOUT).rows)
