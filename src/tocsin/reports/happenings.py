"""The events among which clusters are sought: local warnings, and reports from the field."""

from collections.abc import Iterator
from datetime import datetime
from functools import cache
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from tocsin.alerts import authority
from tocsin.directory.models import Agency
from tocsin.field.models import Report
from tocsin.reports.atlas import Atlas, middle_and_width
from tocsin.reports.models import Summary

LOCAL_KM = 100


class Happening(NamedTuple):
    key: str
    at: datetime
    lat: float
    lon: float
    hazard: str
    title: str
    agency: int
    is_public: bool


def since(agency: Agency, start: datetime) -> list[Happening]:
    """Those that the agency may know of. Practice, corrections and warnings sent in error are left out."""
    rows = _warnings(agency).filter(released_at__gte=start)
    columns = ("pk", "released_at", "lat", "lon", "hazard", "headline", "agency", "is_public")
    warnings = [Happening(f"warning:{pk}", *facts) for pk, *facts in rows.values_list(*columns)]
    return warnings + list(_placed(_reports(agency).filter(at__gte=start)))


def first_at(agency: Agency) -> datetime | None:
    warned = _warnings(agency).order_by("released_at").values_list("released_at", flat=True)[:1]
    reported = _reports(agency).order_by("at").values_list("at", flat=True)[:1]
    return min([*warned, *reported], default=None)


def _reports(agency: Agency) -> QuerySet[Report]:
    """A responder's further words on one event are no further events."""
    return Report.objects.filter(agency__in=authority.overseen(agency), outcome=Report.Outcome.SIGN)


def _placed(reports: QuerySet[Report]) -> Iterator[Happening]:
    """One with no position is put in the middle of its area, unless that is too wide to be local."""
    atlas = cache(Atlas)
    middle = cache(lambda place: _local_middle(atlas().ground([place])))
    columns = ("pk", "at", "lat", "lon", "area", "hazard", "place", "agency")
    for pk, at, lat, lon, place, hazard, name, agency in reports.values_list(*columns):
        if position := (place and middle(place)) if lat is None else (lat, lon):
            title = _("Field report %(number)d, %(place)s") % {"number": pk, "place": name}
            yield Happening(f"report:{pk}", at, position[0], position[1], hazard, title, agency, False)


def _local_middle(ground: BaseGeometry) -> tuple[float, float] | None:
    if ground.is_empty:
        return None
    lat, lon, across_km = middle_and_width(ground)
    return (lat, lon) if across_km <= LOCAL_KM else None


def _warnings(agency: Agency) -> QuerySet[Summary]:
    seen = Q(agency__in=authority.overseen(agency)) | Q(is_public=True)
    local = Summary.objects.filter(seen, is_real=True, kind=Summary.Kind.WARNING, across_km__lte=LOCAL_KM)
    return local.exclude(outcome__verdict="mistake")
