"""The list of cell towers, as OpenCelliD publishes it."""

import re
from dataclasses import dataclass
from typing import Unpack

import numpy as np
from django.db import connection, transaction
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.audit import log
from tocsin.directory.faults import BadRows, counted
from tocsin.directory.models import Tower
from tocsin.directory.surroundings import Surroundings
from tocsin.errors import Problem
from tocsin.geo.plane import Plane
from tocsin.readers import cells, coordinates, tables
from tocsin.readers.choices import Choices, progress_of

_HEADER = "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal"
LAYOUT = tables.Layout(
    {
        "lat": coordinates.LAT_HEADINGS,
        "lon": coordinates.LON_HEADINGS,
        "range": ["range_m", "range in metres", "range in meters", "radius_m"],
    },
    key="range",
    required=["lat", "lon"],
    of_figures=True,
    # A country's file has no header.
    implied=(re.compile(r"GSM|UMTS|LTE|CDMA|NR"), _HEADER.split(",")),
)
# 1,500 and 1.500 are a kilometre and a half in some countries, and a metre and a half in others.
_METRES = re.compile(r"[0-9]{1,9}([.,]([0-9]{1,2}|[0-9]{4,}))?")
_LEAST_LIKELY_METRES = 100


@dataclass(frozen=True)
class Report:
    sites: int
    skipped: list[str]
    remarks: list[str]

    def __str__(self) -> str:
        skipped = f", {counted(len(self.skipped), 'row')} skipped" if self.skipped else ""
        return f"The tower list has {counted(self.sites, 'site')}{skipped}"


def import_towers(
    content: bytes, *, dry_run: bool = False, skip_bad: bool = False, actor: str, **given: Unpack[Choices]
) -> Report:
    """Replaces the list. Cells at one position are one site, with the longest of their ranges."""
    table = tables.read(content, LAYOUT, **given)
    ranges: dict[tuple[float, float], float] = {}
    faults, surroundings = BadRows(), Surroundings()
    for row in table.rows:
        try:
            position, metres = _site(row, surroundings)
            ranges[position] = max(metres / 1000, ranges.get(position, 0))
        except Problem as problem:
            faults.add(row.number, str(problem))
    if faults and not (skip_bad and ranges):
        raise faults.refusal(table.remarks)
    if not ranges:
        raise Problem("The file lists no towers, so the present list is kept.")
    if (longest := max(ranges.values()) * 1000) < _LEAST_LIKELY_METRES:
        table.remarks.append(f"No range is over {longest:g} m. If they are kilometres, give them in metres.")
    report = Report(len(ranges), faults, table.remarks)
    if not dry_run:
        progress_of(given)("Storing the sites", 0, 0)
        _store(sorted((*position, km) for position, km in ranges.items()), report, actor)
    return report


def near(shape: BaseGeometry, longest_km: float) -> NDArray[np.float64]:
    """Longitude, latitude and range of those that might reach the shape, no range counting for more."""
    west, south, east, north = shape.bounds
    across, up = longest_km / Plane(shape).km_per_degree
    rows = Tower.objects.filter(
        lat__range=(south - up, north + up), lon__range=(west - across, east + across)
    )
    towers = np.array(list(rows.values_list("lon", "lat", "range_km")), dtype=float).reshape(-1, 3)
    towers[:, 2] = towers[:, 2].clip(max=longest_km)
    return towers


def _site(row: tables.Row, surroundings: Surroundings) -> tuple[tuple[float, float], float]:
    if row.fault:
        raise Problem(row.fault)
    if empty := [column for column, text in row.values.items() if not text]:
        raise Problem(f"It has no {empty[0]}.")
    lat, lon = coordinates.latitude(row.values["lat"]), coordinates.longitude(row.values["lon"])
    surroundings.check(lat, lon)
    if not _METRES.fullmatch(metres := "".join(row.values["range"].split())):
        raise Problem(f"The range {cells.quoted(metres)} is not plain metres, such as 1500.")
    return (lat, lon), float(metres.replace(",", "."))


@transaction.atomic
def _store(sites: list[tuple[float, float, float]], report: Report, actor: str) -> None:
    """In plain SQL, since no alert can be stored while this holds the write lock."""
    Tower.objects.all().delete()
    with connection.cursor() as cursor:
        cursor.executemany("INSERT INTO directory_tower (lat, lon, range_km) VALUES (%s, %s, %s)", sites)
    log.record(actor, "towers.imported", "towers", str(report))
