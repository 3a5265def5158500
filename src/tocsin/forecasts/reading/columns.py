"""Points in a table's rows or in GeoJSON's features. Both go by the same headings."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import UTC
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from tocsin.errors import Problem
from tocsin.forecasts.points import Measures, Reading
from tocsin.forecasts.reading import units
from tocsin.forecasts.reading.values import Values, blaming
from tocsin.readers import boundaries, coordinates, tables
from tocsin.readers.boundaries import Feature

_ROUNDING_DEGREES = 0.01
_TIMES = ("time", "eta", "arrival", "arrival time", "time of arrival", "onset", "start", "datetime")
# Not "magnitude": beside a wave's height, that is the earthquake's.
_MAGNITUDES = {
    "waveHeight": ("height", "wave", "max height", "max wave height", "amplitude", "ewh", "ssh", "hmax"),
    "windSpeed": ("wind", "max wind", "speed"),
    "waterDepth": ("depth", "flood depth", "max depth"),
    "surgeHeight": ("surge", "height", "max height"),
    "snowDepth": ("snow", "snowfall", "depth"),
    "rainfall": ("rain", "precipitation"),
}


class Headings(tables.Layout):
    """A heading may state a unit or UTC, so each of those is a column of its own."""

    def __init__(self, measures: Measures) -> None:
        time, magnitude = measures.time, measures.magnitude
        times = (time.name, time.label, *_TIMES)
        names = (magnitude.name, magnitude.label, "value", *_MAGNITUDES.get(magnitude.name, ()))
        self.in_utc = f"{time.name} (UTC)"
        self.in_unit = {f"{magnitude.name} ({unit})": unit for unit in units.alike(magnitude.unit) if unit}
        headings = {
            "lat": coordinates.LAT_HEADINGS,
            "lon": coordinates.LON_HEADINGS,
            time.name: times,
            self.in_utc: tuple(f"{name} {zone}" for name in times for zone in ("UTC", "GMT")),
            magnitude.name: names,
            "place": (),  # For people to read.
        } | {
            column: tuple(f"{n} {to}{u}" for n in names for to in ("", "in ") for u in units.spellings(unit))
            for column, unit in self.in_unit.items()
        }
        super().__init__(headings, key="lat", required=["lon"], of_figures=True)
        self.columns = ["lat", "lon", time.name, magnitude.name]


class _Chosen(NamedTuple):
    time: str
    magnitude: str
    values: Values


def from_table(content: bytes, values: Values) -> Reading:
    headings = Headings(values.measures)
    table = tables.read(content, headings)
    chosen, reading = _choose(table.columns, headings, values, table.remarks), Reading(remarks=table.remarks)
    for row in table.rows:
        with blaming(label := _("Row %d") % row.number, reading):
            if row.fault:
                raise Problem(row.fault)
            cells = (row.values[column] for column in ("lat", "lon", chosen.time, chosen.magnitude))
            reading.points.append(chosen.values.point(label, *cells))
    _drop_unlabelled_total(reading)
    return reading


def from_geojson(content: bytes, values: Values) -> Reading:
    headings, layer = Headings(values.measures), boundaries.read(content)
    keys, reading = layer.keys, Reading(remarks=layer.remarks)
    columns = {column for key in keys if (column := headings.column(key))}
    chosen = _choose(columns, headings, values, [_("The properties are: %s.") % ", ".join(keys[:20])])
    for feature in layer.features:
        with blaming(label := _("Feature %d") % feature.number, reading):
            cells = (_property(feature.properties, headings, c) for c in (chosen.time, chosen.magnitude))
            reading.points.append(chosen.values.point(label, *_position(feature), *cells))
    return reading


def _drop_unlabelled_total(reading: Reading) -> None:
    """The reader of tables knows such a row only by a word like Total."""
    if len(reading.points) < 3 or (last := reading.points[-1]).time:
        return
    north, east = (sum(each) for each in zip(*((p.lat, p.lon) for p in reading.points[:-1]), strict=True))
    if (
        abs(north - last.lat) < _ROUNDING_DEGREES
        and abs(math.remainder(east - last.lon, 360)) < _ROUNDING_DEGREES
    ):
        reading.remarks.append(_("%s sums up the others, and was passed over.") % reading.points.pop().label)


def _choose(columns: Collection[str], headings: Headings, values: Values, hints: list[str]) -> _Chosen:
    time, magnitude = values.measures.time, values.measures.magnitude
    times = [column for column in (headings.in_utc, time.name) if column in columns]
    magnitudes = [column for column in (*headings.in_unit, magnitude.name) if column in columns]
    for found, attribute in ((times, time), (magnitudes, magnitude)):
        if not found:
            missing = _('Nothing has the heading "%(name)s" (%(label)s).') % attribute.model_dump()
            raise Problem(" ".join([missing, *hints]))
        if len(found) > 1:
            raise Problem(
                _('More than one heading means "%s". Rename or remove all but one.') % attribute.name
            )
    unit = headings.in_unit.get(magnitudes[0], values.unit)
    zone = UTC if times[0] == headings.in_utc else values.zone
    return _Chosen(times[0], magnitudes[0], replace(values, unit=unit, zone=zone))


def _property(properties: Mapping[str, Any], headings: Headings, column: str) -> str:
    given = {str(v).strip() for k, v in properties.items() if v is not None and headings.column(k) == column}
    if len(given) > 1:
        raise Problem(_('More than one heading means "%s". Rename or remove all but one.') % column)
    return given.pop() if given else ""


def _position(feature: Feature) -> tuple[str, str]:
    if feature.point is None:
        raise Problem(_("Its geometry is not a Point."))
    lon, lat = feature.point
    return "" if lat is None else str(lat), "" if lon is None else str(lon)
