"""Reading one typed value. Each function raises Problem with what to show at its field."""

import re
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.cap.times import exact_time
from tocsin.errors import Problem
from tocsin.geo import shapes

_NUMBER = r"[-+]?[0-9]{1,12}(?:\.[0-9]{1,20})?"
_POINT = re.compile(rf"({_NUMBER}),({_NUMBER})")
_CIRCLE = re.compile(rf"({_NUMBER})\s*,\s*({_NUMBER})\s+({_NUMBER})\s*(?:km)?")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_YEARS = range(2000, 2200)


def printable(text: str) -> str:
    if found := _UNPRINTABLE.search(text):
        raise Problem(
            _("Character %d is an invisible control code, which cannot be sent. Remove it.") % found.end()
        )
    return text


def moment(text: str, zone: ZoneInfo) -> datetime | None:
    """A time with an offset is left as it is. One without is in the zone, and one in Z is moved there."""
    if not text:
        return None
    try:
        value = datetime.fromisoformat(text)
    except ValueError:
        raise Problem(_("Give the whole date and time, or leave it empty.")) from None
    if value.tzinfo and not text.endswith("Z"):
        return value
    if value.year not in _YEARS:
        raise Problem(_("Check the year."))
    return (value.astimezone(zone) if value.tzinfo else value.replace(tzinfo=zone)).replace(microsecond=0)


def feet(text: str) -> Decimal | None:
    if text.strip() and not re.fullmatch(_NUMBER, text.strip()):
        raise Problem(_("Write a number of feet, such as 1500."))
    return Decimal(text) if text.strip() else None


def size(text: str) -> int | None:
    if text.strip() and not re.fullmatch("[0-9]{1,18}", text.strip()):
        raise Problem(_("Write a whole number of bytes."))
    return int(text) if text.strip() else None


def reference(text: str) -> cap.Reference:
    parts = text.strip().split(",")
    if len(parts) != 3 or not all(parts) or not (sent := exact_time(parts[2])):
        raise Problem(_("Write each as sender,identifier,sent, with the time in CAP's form."))
    return cap.Reference(parts[0], parts[1], sent)


def polygon(text: str) -> cap.Polygon:
    points = []
    for word in ",".join(part.strip() for part in text.split(",")).split():
        if not (found := _POINT.fullmatch(word)):
            raise Problem(_("“%s” is not a corner. Write latitude,longitude, as in 6.03,80.21.") % word[:40])
        points.append(cap.Point(float(found[1]), float(found[2])))
    shapes.mend(shapes.polygon(points))
    return cap.Polygon(tuple(points if points[0] == points[-1] else [*points, points[0]]))


def circle(text: str) -> cap.Circle:
    if not (found := _CIRCLE.fullmatch(text.strip())):
        raise Problem(_("Write latitude,longitude and the radius in kilometres, as in 6.03,80.21 15."))
    lat, lon, radius_km = map(float, found.groups())
    shapes.circle(lat, lon, radius_km)
    return cap.Circle(cap.Point(lat, lon), radius_km)


def shape(text: str) -> cap.Polygon | cap.Circle:
    """A circle has one centre, and so one comma."""
    return circle(text) if text.count(",") < 2 else polygon(text)
