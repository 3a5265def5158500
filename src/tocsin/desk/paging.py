"""Waking the duty monitor for an incident, and others if nobody answers."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Incident
from tocsin.desk import likeness, texts, timeline
from tocsin.desk.models import Dossier, Sighting
from tocsin.directory.models import Hub

ANSWER_WITHIN = timedelta(minutes=5)
_LONGEST_TITLE = 70


def consider(sign: Sighting) -> None:
    """Pages for news only, so that thirty reports of one flood are not thirty pages."""
    if subject := _news(sign, list(sign.incident.sightings.filter(paged=True))):
        Sighting.objects.filter(pk=sign.pk).update(paged=True)
        _tell(sign.incident, on_call.for_paging(sign.incident.agency), subject, sign.title, sign.origin)
        unanswered = Dossier.objects.filter(incident=sign.incident, chase_at=None)
        unanswered.update(chase_at=timezone.now() + ANSWER_WITHIN)


def chase() -> None:
    due = Dossier.objects.filter(chase_at__lte=timezone.now())
    for dossier in due.select_related("incident__agency"):
        incident = dossier.incident
        with transaction.atomic():
            if due.filter(pk=dossier.pk).update(chase_at=None):
                backing = on_call.for_backing_up(incident.agency)
                _tell(incident, backing, "Nobody has answered this incident", incident.title)


def words(dossier: Dossier, subject: str, *, title: str = "", by: str = "") -> tuple[str, str]:
    """A notice's subject and text. The title is kept short, so that an SMS has room for the link."""
    title = texts.passage(title or dossier.incident.title, _LONGEST_TITLE)
    text = f"{title}. {Hub.get().url}{dossier.incident.console_path} {by}"
    return f"EXERCISE. {subject}" if dossier.is_practice else subject, text.strip()


def _news(sign: Sighting, paged: list[Sighting]) -> str:
    if not paged:
        return "New incident"
    if _is_worst_yet(sign, paged):
        return "Incident is worse"
    origins = {earlier.origin for earlier in paged}
    if sign.origin not in origins:
        return "Second source for an incident" if len(origins) == 1 else ""
    return "" if sign.key in {earlier.key for earlier in paged} else "Further sign of an incident"


def _is_worst_yet(sign: Sighting, paged: list[Sighting]) -> bool:
    worst = Sighting(
        magnitude=max((one.magnitude for one in paged if one.magnitude), default=None),
        severity=max((likeness.severity_of(one) for one in paged), key=lambda severity: severity.rank),
    )
    return likeness.is_graver(sign, worst)


def _tell(incident: Incident, addresses: list[str], subject: str, title: str, origin: str = "") -> None:
    if not addresses:
        why = _("Nobody is on duty or on call, and the agency has no officers.")
        timeline.note(incident, _("Nobody could be paged"), detail=why, tone="bad")
        return
    notices.send(addresses, *words(incident.dossier, subject, title=title, by=origin))
    timeline.note(incident, _("Desk paged"), detail=subject)
