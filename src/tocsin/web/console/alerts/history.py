"""An alert's audit entries, as an officer reads them."""

from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Alert
from tocsin.audit.models import Entry
from tocsin.directory.models import User

_DEEDS = {
    "alert.drafted": _("Begun"),
    "forecast.drafted": _("Drafted from a forecast"),
    "attachment.added": _("Attachment added"),
    "alert.received": _("Received"),
    "alert.edited": _("Edited"),
    "alert.draft": _("Back to draft"),
    "alert.in_review": _("Sent for approval"),
    "alert.asked": _("Approvers asked"),
    "alert.held": _("Held"),
    "alert.scheduled": _("Scheduled"),
    "alert.released": _("Released"),
    "alert.resent": _("Failed messages sent again"),
    "alert.deliveries_exported": _("Its messages downloaded"),
    "alert.superseded": _("Superseded"),
    "alert.cancelled": _("Cancelled"),
    "alert.expired": _("Expired"),
    "alert.rejected": _("Closed"),
    "alert.logged": _("Logged"),
    "decision.approved": _("Approved"),
    "decision.returned": _("Returned"),
    "decision.rejected": _("Rejected"),
    "decision.deferred": _("Deferred"),
}
# Their detail is a digest or an id.
_FOR_AUDITORS = {"alert.received", "alert.superseded", "alert.cancelled"}


class Event(NamedTuple):
    at: datetime
    what: str
    who: str
    detail: str
    response_time: timedelta | None


def of(alert: Alert) -> list[Event]:
    entries = list(Entry.objects.filter(subject=str(alert.pk)).order_by("number"))
    usernames = {entry.actor.removeprefix("user:") for entry in entries}
    names = {user.actor: str(user) for user in User.objects.filter(username__in=usernames)} | {"clock": ""}
    decisions = iter(alert.decisions.order_by("pk"))
    return [
        Event(
            entry.at,
            str(_DEEDS.get(entry.action, entry.action)),
            names.get(entry.actor, entry.actor),
            "" if entry.action in _FOR_AUDITORS else entry.detail,
            next(decisions).response_time if entry.action.startswith("decision.") else None,
        )
        for entry in entries
    ]
