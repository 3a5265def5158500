"""The events among which clusters are sought: local warnings, and reports from the field."""

from datetime import datetime
from typing import NamedTuple

from django.db.models import Q, QuerySet

from tocsin.alerts import authority
from tocsin.directory.models import Agency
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
    return [Happening(f"warning:{pk}", *facts) for pk, *facts in rows.values_list(*columns)]


def first_at(agency: Agency) -> datetime | None:
    return _warnings(agency).order_by("released_at").values_list("released_at", flat=True).first()


def _warnings(agency: Agency) -> QuerySet[Summary]:
    seen = Q(agency__in=authority.overseen(agency)) | Q(is_public=True)
    local = Summary.objects.filter(seen, is_real=True, kind=Summary.Kind.WARNING, across_km__lte=LOCAL_KM)
    return local.exclude(outcome__verdict="mistake")
