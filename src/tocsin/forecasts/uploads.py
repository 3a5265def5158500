"""Taking a forecast in."""

import hashlib
from datetime import timedelta, tzinfo

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import authority
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, User
from tocsin.errors import Problem
from tocsin.forecasts import reading
from tocsin.forecasts.models import Upload
from tocsin.forecasts.placing import Atlas
from tocsin.forecasts.points import Measures, Point, Reading
from tocsin.profiles import Profile

_KEPT_FOR = timedelta(days=30)


class NoPoints(Problem):
    def __init__(self, faults: list[str]) -> None:
        super().__init__(_("No point in the file can be used.") if faults else _("The file has no points."))
        self.faults = faults


def hazards(agency: Agency) -> list[Measures]:
    """Those that have a forecast and that the agency may warn of."""
    profile = Hub.get().profile
    known = (Measures.of(hazard) for hazard in profile.hazards.values() if hazard.forecast)
    return [measures for measures in known if _may_warn_of(agency, measures, profile)]


def of(agency: Agency) -> QuerySet[Upload]:
    return Upload.objects.filter(agency=agency).order_by("-uploaded_at")


def take(
    user: User, measures: Measures, name: str, content: bytes, *, unit: str = "", zone: tzinfo | None = None
) -> Upload:
    """Bad rows are kept as faults, since there may be no time to mend them."""
    access.demand(user, Right.WRITE)
    profile = Hub.get().profile
    found = reading.read(content, reading.Values(measures, unit, zone, profile.date_order, profile.dialect))
    _set_aside(Atlas().swapped(found.points), found)
    if not found.points:
        raise NoPoints(found.faults)
    with transaction.atomic():
        Upload.objects.filter(uploaded_at__lt=timezone.now() - _KEPT_FOR).delete()
        upload = Upload.objects.create(
            agency=user.agency,
            user=user,
            name=name,
            hazard=measures.hazard.code,
            rows=[(p.label, p.lat, p.lon, p.time and p.time.isoformat(), p.magnitude) for p in found.points],
            faults=found.faults,
            remarks=found.remarks,
            is_practice=found.is_practice,
        )
        digest = hashlib.sha256(content).hexdigest()
        log.record(user.actor, "forecast.uploaded", str(upload.pk), f"{name}, SHA-256 {digest}")
    return upload


def _set_aside(swapped: list[Point], found: Reading) -> None:
    why = _(
        "Latitude and longitude look swapped: %(lat)g, %(lon)g is far from every area, but not the reverse."
    )
    found.faults += [f"{point.label}: {why % point._asdict()}" for point in swapped]
    unwanted = set(swapped)
    found.points = [point for point in found.points if point not in unwanted]


def _may_warn_of(agency: Agency, measures: Measures, profile: Profile) -> bool:
    hazard, used = measures.hazard, measures.defaults.message_types.values()
    kinds = [kind for kind in hazard.message_types if kind.code in used]
    events = (text.event for kind in kinds for text in kind.texts.values())
    codes = (code for kind in kinds for by, code in kind.codes.items() if by in profile.authority_codes)
    names = (hazard.name, *hazard.names.values(), *events, *codes)
    return any(authority.permits(agency.events, name) for name in names)
