"""Making one incident of two that turn out to be the same event."""

from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts.models import Incident
from tocsin.desk import dossiers, prefilling, timeline
from tocsin.directory.models import User
from tocsin.errors import Problem


def partners(incident: Incident) -> QuerySet[Incident]:
    """Those that it might be merged into."""
    real = dossiers.needing_eyes(incident.agency).exclude(dossier__is_practice=True)
    return real.filter(agency=incident.agency).exclude(pk=incident.pk)


def merge(user: User, incident: Incident, into: Incident) -> None:
    """The first is closed and keeps its record and decisions. Its signs, calls and alerts move on."""
    if incident == into or incident.agency != into.agency:
        raise Problem(_("Choose another open incident of the same agency."))
    with dossiers.acting(user, incident, "merged") as ended:
        with dossiers.acting(user, into, "merged_with") as kept:
            if ended.is_practice or kept.is_practice:
                raise Problem(_("An exercise cannot be merged."))
        incident.sightings.update(incident=into)
        into.alerts.add(*incident.alerts.only("pk"))
        incident.alerts.clear()
        _repoint(incident, into)
        incident.closed_at, incident.merged_into = timezone.now(), into
        incident.save(update_fields=["closed_at", "merged_into"])
        if into.sightings.exists():
            prefilling.refresh(into)
        # The timeline of the one that is kept shows the notes of both.
        said = _("“%(first)s” (%(code)s) is now part of “%(second)s”.")
        detail = said % {"first": incident, "code": incident.code, "second": into}
        timeline.note(incident, _("Merged"), who=str(user), detail=detail, link=incident.console_path)


def _repoint(incident: Incident, into: Incident) -> None:
    """Whatever may or may not have an incident, in any part: calls, field reports, items, earlier merges."""
    for relation in Incident._meta.get_fields(include_hidden=True):
        if isinstance(relation, models.ManyToOneRel) and relation.field.null:
            name = relation.field.name
            relation.field.model._default_manager.filter(**{name: incident}).update(**{name: into})
