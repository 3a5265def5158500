"""The tables and boundaries of `inputs`, each with the fields of an Input."""

import math
from functools import partial

from shapely import box

from tests.directory import samples
from tests.readers.samples import kml, placemark, shapefile_parts, zipped
from tocsin import profiles
from tocsin.directory.area_import import import_areas
from tocsin.directory.area_import.population import import_population
from tocsin.directory.recipient_import import import_recipients
from tocsin.directory.towers import import_towers
from tocsin.forecasts import reading
from tocsin.forecasts.points import Measures
from tocsin.villages.importing import import_villages


def cases() -> list[tuple]:
    people = partial(import_recipients, skip_bad=True, actor="bench")
    areas = partial(import_areas, scheme="NEW", code="name", name="name", actor="bench")
    census = partial(import_population, scheme="TEST", code="code", population="people", actor="bench")
    values = reading.Values(Measures.of(profiles.load().hazards["tsunami"]))
    person = "id,name,sms,areas,lat,lon", "r{n},Person {n},077{n:07},D1,{lat},{lon}"
    point = "lat,lon,eta,ssh_m", "{lat},{lon},2030-01-31T18:30Z,2"
    return [
        ("A list of {} recipients", 10_000, partial(_table, *person), people),
        ("A list of {} bad rows", 5000, partial(_table, "id,email,areas", "r{n},x,D1"), people),
        ("A workbook of {} recipients", 5000, partial(_workbook, *person), people),
        (
            "A list of {} towers",
            10_000,
            partial(_table, "lat,lon,range", "{lat},{lon},900"),
            partial(import_towers, actor="bench"),
        ),
        (
            "A list of {} villages",
            2000,
            partial(_table, "id,area,lat,lon", "v{n},D1,{lat},{lon}"),
            partial(import_villages, actor="bench"),
        ),
        ("A forecast of {} points", 5000, partial(_table, *point), partial(reading.read, values=values)),
        ("A census of {} rows", 10_000, partial(_table, "code,people", "D-{n},900"), census),
        ("GeoJSON of {} areas", 700, _geojson, areas),
        ("KML of {} areas", 700, _kml, areas),
        ("A projected shapefile of {} areas", 700, _shapefile, areas),
        ("A shapefile's outline of {} points", 50_000, lambda n: _one_shape([_ring(80, 7, 0.5, n)]), areas),
        ("A shapefile's outline with {} islands and as many lakes", 300, _archipelago, areas),
    ]


def _position(number: int) -> tuple[float, float]:
    row, column = divmod(number, 400)
    return round(80 + column / 400, 4), round(6 + row / 400, 4)


def _table(header: str, row: str, size: int) -> bytes:
    rows = (row.format(n=n, lon=lon, lat=lat) for n, (lon, lat) in enumerate(map(_position, range(size))))
    return "\n".join([header, *rows]).encode()


def _workbook(header: str, row: str, size: int) -> bytes:
    return samples.workbook(
        People=[line.split(",") for line in _table(header, row, size).decode().split("\n")]
    )


def _ring(x: float, y: float, radius: float = 0.001, corners: int = 50) -> list[tuple[float, float]]:
    """Clockwise."""
    turns = (2 * math.pi * (n % corners) / corners for n in range(corners + 1))
    return [(x + radius * math.sin(turn), y + radius * math.cos(turn)) for turn in turns]


def _geojson(size: int) -> bytes:
    outlines = ({"type": "Polygon", "coordinates": [_ring(*_position(n))]} for n in range(size))
    return samples.geojson(*(samples.feature(n, f"A{n}", geometry=each) for n, each in enumerate(outlines)))


def _kml(size: int) -> bytes:
    return kml(*(placemark(f"<name>A{n}</name>", _ring(*_position(n))) for n in range(size))).encode()


def _shapefile(size: int) -> bytes:
    rings = (_ring(400_000 + n % 100 * 300, 700_000 + n // 100 * 300, 100) for n in range(size))
    return zipped(shapefile_parts(*((f"A{n}", [ring]) for n, ring in enumerate(rings)), crs="EPSG:32644"))


def _one_shape(rings: list) -> bytes:
    return zipped(shapefile_parts(("A", rings)))


def _archipelago(size: int) -> bytes:
    shore = list(box(79.9, 5.9, 81.1, 7, ccw=False).exterior.coords)
    lakes = [_ring(*_position(n), corners=8)[::-1] for n in range(size)]
    return _one_shape([shore, *lakes, *([(x, y + 2) for x, y in lake[::-1]] for lake in lakes)])
