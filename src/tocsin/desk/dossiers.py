"""What staff do to an incident's record."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority, incident_names
from tocsin.alerts.models import Alert, Incident
from tocsin.audit import log
from tocsin.desk import items, likeness, prefilling, texts, timeline
from tocsin.desk.models import Dossier, Sighting
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User, fold
from tocsin.errors import Problem

STAFF = (Right.OPERATE, Right.APPROVE)
_CLOCKS_DIFFER_BY = timedelta(minutes=2)


def of(incident: Incident) -> Dossier:
    """One that began with an alert has no record until staff act on it. Till then the alert stands in."""
    if found := Dossier.objects.filter(incident=incident).select_related("staff").first():
        return found
    dossier = Dossier(incident=incident, observed_at=incident.opened_at)
    if alert := incident.alerts.filter(agency=incident.agency).order_by("received_at").first():
        said = prefilling.from_cap(alert.message)
        for name in said.keys() & set(prefilling.FACTS):
            setattr(dossier, name, said[name])
        dossier.hazard, dossier.event = likeness.hazard_named(dossier.event)
        dossier.severity = alert.severity or dossier.severity
        dossier.source = alert.message.source or alert.sender
        dossier.is_practice = alert.status != cap.Status.ACTUAL
    return dossier


def needing_eyes(agency: Agency) -> QuerySet[Incident]:
    """The open ones, unanswered first, less those that were only named by alerts which have ended."""
    live = Alert.objects.live().filter(incidents__isnull=False).values("incidents")
    found = incident_names.owned(agency).filter(Q(dossier__isnull=False) | Q(pk__in=live), closed_at=None)
    return found.select_related("dossier__staff").order_by(F("dossier__chase_at").asc(nulls_last=True), "-pk")


def is_staff(user: User) -> bool:
    return not access.rights(user).isdisjoint(STAFF)


def may_act(user: User, incident: Incident) -> bool:
    return is_staff(user) and incident.agency in authority.overseen(user.agency)


@contextmanager
def acting(user: User, incident: Incident, action: str) -> Iterator[Dossier]:
    """Any act on an open incident also answers its page."""
    _demand(user, incident)
    with transaction.atomic():
        if Incident.objects.select_for_update().get(pk=incident.pk).closed_at:
            raise Problem(_("This incident is closed. If the danger has returned, open a new one."))
        dossier = of(incident)
        if dossier.chase_at or not dossier.staff:
            timeline.note(incident, _("Taken up"), who=str(user))
        dossier.staff, dossier.chase_at = dossier.staff or user, None
        yield dossier
        dossier.save()
        log.record(user.actor, f"incident.{action}", f"incident:{incident.code}")


@transaction.atomic
def open_by_hand(user: User, title: str, *, is_practice: bool = False, **facts: Any) -> Incident:
    incident = incident_names.begin(user.agency, texts.line(title), actor=user.actor)
    _demand(user, incident)
    dossier = Dossier(incident=incident, staff=user, is_practice=is_practice, corrected=["title"])
    _put(dossier, facts)
    dossier.observed_at = dossier.observed_at or timezone.now()
    dossier.save()
    timeline.note(incident, _("Opened"), who=str(user), detail=f"{incident.title}\n{dossier.text}")
    return incident


def take_up(user: User, incident: Incident) -> None:
    with acting(user, incident, "taken_up"):
        pass


def amend(user: User, incident: Incident, changes: Mapping[str, Any]) -> None:
    """Give only what the user changed, so that the rest goes on following the source."""
    with acting(user, incident, "amended") as dossier:
        before = [(_("Title"), incident.title), *items.of(dossier)]
        if "title" in changes:
            incident.title = texts.line(changes["title"])
            incident.save(update_fields=["title"])
        _put(dossier, changes)
        after = [(_("Title"), incident.title), *items.of(dossier)]
        pairs = zip(before, after, strict=True)
        if lines := [
            f"{label}: {old or '—'} → {new or '—'}" for (label, old), (_l, new) in pairs if old != new
        ]:
            timeline.note(incident, _("Record changed"), who=str(user), detail="\n".join(lines))


def second_sources(incident: Incident) -> list[Sighting]:
    """The latest word of each origin but the one that the record rests on."""
    source = of(incident).source
    return [*{s.origin: s for s in prefilling.latest(incident) if not _is_same(s.origin, source)}.values()]


def verify(user: User, incident: Incident, source: str) -> None:
    with acting(user, incident, "verified") as dossier:
        if _is_same(source, dossier.source):
            raise Problem(_("That is where the news came from. Check it with a different source."))
        dossier.verified_with, dossier.verified_at = texts.line(source), timezone.now()
        timeline.note(incident, _("Verified"), who=str(user), detail=dossier.verified_with, tone="good")


@transaction.atomic
def add_note(user: User, incident: Incident, text: str) -> None:
    """Also after it is closed, since much is learnt afterwards."""
    _demand(user, incident)
    if not incident.closed_at:
        take_up(user, incident)
    timeline.note(incident, _("Note"), who=str(user), detail=text)


def check_past(moment: datetime | None) -> None:
    if moment and moment > timezone.now() + _CLOCKS_DIFFER_BY:
        raise Problem(_("That time has not come yet. Check the day and the hour."))


def _put(dossier: Dossier, changes: Mapping[str, Any]) -> None:
    check_past(changes.get("observed_at"))
    given = {name: texts.passage(v) if isinstance(v, str) else v for name, v in changes.items()}
    if "event" in given:
        given["hazard"], given["event"] = likeness.hazard_named(given["event"])
    for name in given.keys() - {"title"}:
        setattr(dossier, name, given[name])
    dossier.corrected = sorted({*dossier.corrected, *given})


def _is_same(origin: str, source: str) -> bool:
    return fold(origin) in map(fold, (source, *source.splitlines()))


def _demand(user: User, incident: Incident) -> None:
    if not may_act(user, incident):
        raise access.NotAllowed(_("Your roles do not allow this."))
