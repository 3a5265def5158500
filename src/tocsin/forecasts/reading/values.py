"""One point's values, from their text."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime, tzinfo

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.cap.context import DateOrder
from tocsin.cap.times import UnclearTime, UnclearZone, loose_time
from tocsin.errors import Problem
from tocsin.forecasts.points import Measures, Point, Reading
from tocsin.forecasts.reading import units
from tocsin.readers import coordinates
from tocsin.readers.cells import quoted

MOST_POINTS = 50_000

_MEASUREMENT = re.compile(r"([-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:[eE][-+]?\d{1,2})?)\s*(\D*)")
_MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")
# Spreadsheets and models write 1900 or 1970 for "no time", which would pass for the earliest arrival.
_YEARS = range(1971, 3000)


@dataclass(frozen=True)
class Values:
    """`unit` and `zone` are the officer's word, and count only where the file gives none."""

    measures: Measures
    unit: str = ""
    zone: tzinfo | None = None
    date_order: DateOrder | None = None
    dialect: cap.Dialect | None = None  # Of a bulletin.

    def point(self, label: str, lat: str, lon: str, time: str, magnitude: str) -> Point:
        if not time and not magnitude:
            raise Problem(_("It has neither a time nor a value."))
        north, east = _degrees(lat, "NS", _("latitude")), _degrees(lon, "EW", _("longitude"))
        if abs(north) > 90:
            hint = _("Latitude and longitude may be swapped.") if abs(east) <= 90 else ""
            raise Problem(f"{_('A latitude of %g is not on Earth.') % north} {hint}".strip())
        if not -180 <= east <= 360:  # Ocean models count from 0 to 360.
            raise Problem(_("A longitude of %g is not on Earth.") % east)
        return Point(
            label,
            north,
            east - 360 if east > 180 else east,
            self._time(time) if time else None,
            self._magnitude(magnitude, has_decimal_commas="," in lat + lon) if magnitude else None,
        )

    def _time(self, text: str) -> datetime:
        try:
            moment = loose_time(text, self.zone, self.date_order)
        except UnclearTime as fault:
            is_unstated = isinstance(fault, UnclearZone) and not self.zone
            advice = _("Choose the time zone.") if is_unstated else _("Write it like 2030-01-31T18:30+05:30.")
            raise Problem(f"{quoted(text)} {fault}. {advice}") from None
        if moment.year not in _YEARS:
            raise Problem(_("%s is in a year that no forecast speaks of.") % quoted(text))
        return moment

    def _magnitude(self, text: str, *, has_decimal_commas: bool) -> float:
        attribute, found = self.measures.magnitude, _MEASUREMENT.fullmatch(_plain(text))
        if not found:
            raise Problem(_("%s is not a number. Write it like 1.5.") % quoted(text))
        if _MAYBE_THOUSANDS.fullmatch(found[1]) and not has_decimal_commas:
            raise Problem(_("%s can be read two ways. Write it like 1500 or 1.5.") % quoted(text))
        unit = units.named(found[2] or self.unit, like=attribute.unit)
        if unit is None:
            wrong = (
                _("%(value)s is not in %(units)s.") if found[2] else _("%(value)s has no unit. Choose one.")
            )
            raise Problem(wrong % {"value": quoted(text), "units": ", ".join(units.alike(attribute.unit))})
        number = units.convert(float(found[1].replace(",", ".")), unit, to=attribute.unit)
        # Rounded here, so that severity is judged on the very figure that people are told.
        return float(attribute.check(f"{number:.2f}"))


@contextmanager
def blaming(label: str, reading: Reading) -> Iterator[None]:
    """Makes a problem a fault of one row, and goes on to the next."""
    if len(reading.points) + len(reading.faults) >= MOST_POINTS:
        raise Problem(_("The file has over %s points. Keep only those near land.") % f"{MOST_POINTS:,}")
    try:
        yield
    except Problem as problem:
        reading.faults.append(f"{label}: {problem}")


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").strip()


def _degrees(text: str, sides: str, what: str) -> float:
    if not text:
        raise Problem(_("It has no %s.") % what)
    return coordinates.degrees(text, sides)
