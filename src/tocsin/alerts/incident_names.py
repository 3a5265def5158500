"""The incident that an author chooses or names."""

import secrets

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.text import slugify

from tocsin.alerts import authority, presets
from tocsin.alerts.models import Incident
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User, fold

_OFFERED = 50
_LONGEST_SLUG = 30


def recent(agency: Agency) -> QuerySet[Incident]:
    seen = Incident.objects.filter(alerts__in=authority.visible(agency))
    return seen.annotate(latest=Max("alerts__changed_at")).order_by("-latest")[:_OFFERED]


@transaction.atomic
def named(user: User, title: str) -> Incident:
    """The recent incident of that title, else a new one."""
    access.demand(user, Right.EDIT)
    title = presets.tidy_name(title)
    if known := next((i for i in recent(user.agency) if fold(i.title) == fold(title)), None):
        return known
    # CAP lists incidents with spaces between them, so a code has none.
    parts = (f"{timezone.localdate():%Y%m%d}", slugify(title)[:_LONGEST_SLUG], secrets.token_hex(3))
    incident = Incident.objects.create(code="-".join(filter(None, parts)), title=title)
    log.record(user.actor, "incident.named", f"incident:{incident.code}", title)
    return incident
