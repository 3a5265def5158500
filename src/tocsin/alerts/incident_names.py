"""Which incidents an agency knows of, and how one gets its code."""

import secrets

from django.db import transaction
from django.db.models import Exists, Max, OuterRef, QuerySet
from django.db.models.functions import Coalesce
from django.utils import timezone

from tocsin.alerts import authority, presets
from tocsin.alerts.models import Incident
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub, User, fold

_OFFERED = 50


def owned(agency: Agency) -> QuerySet[Incident]:
    """Those whose whole record the agency may read."""
    return Incident.objects.filter(agency__in=authority.overseen(agency))


def visible(agency: Agency) -> QuerySet[Incident]:
    """Also those of which it knows only the title, and the alerts that it may see."""
    seen = authority.visible(agency).filter(incidents=OuterRef("pk"))
    return owned(agency) | Incident.objects.filter(Exists(seen))


def recent(agency: Agency) -> QuerySet[Incident]:
    still_open = visible(agency).filter(closed_at=None)
    latest = Coalesce(Max("alerts__changed_at"), "opened_at")
    return still_open.annotate(latest=latest).order_by("-latest")[:_OFFERED]


@transaction.atomic
def named(user: User, title: str) -> Incident:
    """The recent incident of that title, else a new one."""
    access.demand(user, Right.EDIT)
    title = presets.tidy_name(title)
    if known := next((i for i in recent(user.agency) if fold(i.title) == fold(title)), None):
        return known
    return begin(user.agency, title, actor=user.actor)


def begin(agency: Agency, title: str, *, actor: str) -> Incident:
    # Alerts make the code public, so it gives nothing of the title away.
    code = f"{timezone.localdate(timezone=Hub.get().zone):%Y%m%d}-{secrets.token_hex(4)}"
    incident = Incident.objects.create(code=code, title=title, agency=agency)
    log.record(actor, "incident.opened", f"incident:{code}")
    return incident
