"""The list of cell towers, as OpenCelliD publishes it."""

import gzip
import re
import zlib
from dataclasses import dataclass

import numpy as np
from django.db import connection, transaction
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.audit import log
from tocsin.directory.faults import BreaksRules, counted
from tocsin.directory.models import Tower
from tocsin.directory.recipient_import.rows import degrees
from tocsin.directory.surroundings import Surroundings
from tocsin.errors import Problem
from tocsin.geo.plane import Plane
from tocsin.readers import cells, tables

_HEADER = "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal"
_USED = {"lat": ["latitude"], "lon": ["longitude", "lng"], "range": ["range_m", "range (m)", "radius_m"]}
_LAYOUT = tables.Layout(dict.fromkeys(_HEADER.split(","), ()) | _USED, key="range")
_FIRST_OF_NO_HEADER = re.compile(rb"(\xef\xbb\xbf)?(GSM|UMTS|LTE|CDMA|NR),\d+(,[^,\n]*){12}(\n|$)")
_GZIP = b"\x1f\x8b"
# 1,500 and 1.500 are a kilometre and a half in some countries, and a metre and a half in others.
_METRES = re.compile(r"[0-9]{1,9}([.,]([0-9]{1,2}|[0-9]{4,}))?")
_FAULTS_SHOWN = 20


@dataclass(frozen=True)
class Report:
    sites: int
    skipped: list[str]
    remarks: list[str]

    def __str__(self) -> str:
        skipped = f", {counted(len(self.skipped), 'row')} skipped" if self.skipped else ""
        return f"The tower list has {counted(self.sites, 'site')}{skipped}"


def import_towers(
    content: bytes, *, skip_bad: bool = False, encoding: str | None = None, actor: str
) -> Report:
    """Replaces the list. Cells at one position are one site, with the longest of their ranges."""
    content = _unpacked(content)
    lacks_header = bool(_FIRST_OF_NO_HEADER.match(content))
    table = tables.read(f"{_HEADER}\n".encode() * lacks_header + content, _LAYOUT, encoding=encoding)
    if absent := [column for column in _USED if column not in table.columns]:
        raise Problem(f'The file has no column "{absent[0]}". A tower needs lat, lon and range.')
    ranges: dict[tuple[float, float], float] = {}
    faults, surroundings = [], Surroundings()
    for row in table.rows:
        try:
            position, metres = _site(row, surroundings)
            ranges[position] = max(metres / 1000, ranges.get(position, 0))
        except Problem as problem:
            faults.append(f"Row {row.number - lacks_header}: {problem}")
    if faults and not (skip_bad and ranges):
        advice = f"Mend {counted(len(faults), 'bad row')}, or import the rest with --skip-bad."
        raise BreaksRules(faults[:_FAULTS_SHOWN], advice=advice)
    if not ranges:
        raise Problem("The file lists no towers, so the present list is kept.")
    report = Report(len(ranges), faults, [*table.remarks, *faults[:_FAULTS_SHOWN]])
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


def _unpacked(content: bytes) -> bytes:
    try:
        return gzip.decompress(content) if content.startswith(_GZIP) else content
    except (OSError, EOFError, zlib.error) as error:
        raise Problem(f"The file is compressed, and damaged or cut short: {error}.") from None


def _site(row: tables.Row, surroundings: Surroundings) -> tuple[tuple[float, float], float]:
    if row.fault:
        raise Problem(row.fault)
    lat = degrees(row.values["lat"], at_most=90, hint=" Are lat and lon swapped?")
    lon = degrees(row.values["lon"], at_most=180)
    if surroundings.looks_swapped(lat, lon):
        raise Problem(f"lat {lat:g} and lon {lon:g} look swapped: that is far from here.")
    if not _METRES.fullmatch(metres := row.values["range"]):
        raise Problem(f"The range {cells.quoted(metres)} is not plain metres, such as 1500.")
    return (lat, lon), float(metres.replace(",", "."))


@transaction.atomic
def _store(sites: list[tuple[float, float, float]], report: Report, actor: str) -> None:
    """In plain SQL, since no alert can be stored while this holds the write lock."""
    Tower.objects.all().delete()
    with connection.cursor() as cursor:
        cursor.executemany("INSERT INTO directory_tower (lat, lon, range_km) VALUES (%s, %s, %s)", sites)
    log.record(actor, "towers.imported", "towers", str(report))
