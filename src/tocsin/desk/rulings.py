"""Asking the executive, and recording what they decide."""

from collections.abc import Sequence
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import authority, beginnings, notices, on_call
from tocsin.alerts.lifecycle import UNDECIDED
from tocsin.alerts.models import Incident
from tocsin.desk import dossiers, items, paging, texts, timeline
from tocsin.desk.models import Ruling
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem


def ask(user: User, incident: Incident) -> bool:
    """Starts the clock. Returns whether an executive on call was sent the link."""
    with dossiers.acting(user, incident, "executive_asked") as dossier:
        dossier.asked_at = dossier.asked_at or timezone.now()
        if executives := on_call.of_posts(incident.agency, on_call.Post.EXECUTIVE):
            notices.send(executives, *paging.words(dossier, "Your decision is needed", by=str(user)))
        timeline.note(incident, _("Executive contacted"), who=str(user))
    return bool(executives)


def record(
    user: User,
    incident: Incident,
    *,
    kind: str,
    executive: str,
    details: str = "",
    asked_at: datetime | None = None,
    decided_at: datetime | None = None,
    message_type: str = "",
    level: str = "",
    places: Sequence[int] = (),
) -> Ruling:
    """A time that is left out is that of `ask`, else now. Closing retires the incident's code."""
    with dossiers.acting(user, incident, f"decided_{kind}") as dossier:
        decided_at = decided_at or timezone.now()
        # Times are typed to the minute, and the hub's own are exact.
        if dossier.asked_at and not asked_at and _minute(dossier.asked_at) == decided_at:
            decided_at = dossier.asked_at
        asked_at = asked_at or dossier.asked_at or decided_at
        dossiers.check_past(decided_at)
        if decided_at < asked_at:
            raise Problem(_("The decision cannot come before the executive was contacted."))
        ruling = Ruling(
            incident=incident,
            kind=kind,
            executive=texts.line(executive),
            details=texts.passage(details),
            asked_at=asked_at,
            decided_at=decided_at,
            recorded_by=user,
        )
        if kind == Ruling.Kind.ISSUE:
            if message_type:
                beginnings.message_type(Hub.get().profile, message_type)
            ruling.message_type, ruling.level, ruling.places = message_type, level, list(places)
        ruling.save()
        if asked_at != dossier.asked_at:
            timeline.note(incident, _("Executive contacted"), who=str(user), at=asked_at)
        dossier.asked_at = None
        said = items.instructions(ruling)
        timeline.note(incident, _("Decision"), who=str(user), detail=said, tone="info", at=decided_at)
        if kind == Ruling.Kind.CLOSE:
            _close(incident)
        # The executive may have entered it from afar, and it is the monitor who must act on it.
        on_duty = on_call.of_posts(incident.agency, on_call.Post.MONITOR)
        if others := [address for address in on_duty if address not in user.addresses]:
            notices.send(others, *paging.words(dossier, f"Decided, {ruling.get_kind_display().lower()}"))
    return ruling


def _close(incident: Incident) -> None:
    ours = incident.alerts.filter(agency__in=authority.overseen(incident.agency))
    if waiting := ours.filter(state__in=UNDECIDED).first():
        raise Problem(
            _("The alert “%s” has not gone out. Send it or discard it, then close the case.") % waiting
        )
    incident.closed_at = timezone.now()
    incident.save(update_fields=["closed_at"])
    timeline.note(incident, _("Closed"), detail=_("The identifier %s is retired.") % incident.code)


def _minute(moment: datetime) -> datetime:
    return moment.replace(second=0, microsecond=0)
