"""What ties an alert to its incidents, and to those of their alerts that went before it."""

import re
from dataclasses import replace

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority
from tocsin.alerts.models import Alert, Incident
from tocsin.directory.models import fold
from tocsin.errors import Problem

_MOST_LISTED = 100
_MOST_JOINED = 100  # Further codes stay in the CAP.
_LONGEST_CODE = 600  # PostgreSQL cannot index every longer one. It stays in the CAP, and opens no incident.
_BREAKS_A_REFERENCE = re.compile(r"[\s,]")


def attach(alert: Alert) -> None:
    """A retired code stops only a new alert of our own. A correction keeps it, and a relay must go out."""
    named = [
        Incident.objects.get_or_create(code=code, defaults={"title": code, "agency": alert.agency})[0]
        for code in alert.message.incidents[:_MOST_JOINED]
        if len(code) <= _LONGEST_CODE
    ]
    named = [one.merged_into or one for one in named]
    if alert.composed and alert.msg_type == cap.MsgType.ALERT:
        for retired in (one for one in named if one.closed_at and not alert.incidents.contains(one)):
            raise Problem(_("The incident %s is closed. Choose another, or name a new one.") % retired.code)
    alert.incidents.set(named)


def with_forerunners(alert: Alert) -> cap.Alert:
    """Its message, with those added. An Update or a Cancel ends what it lists, so it gets none."""
    message = alert.message
    if message.msg_type is not cap.MsgType.ALERT or not message.incidents:
        return message
    released = Alert.objects.filter(
        incidents__code__in=message.incidents, status=message.status, released_at__isnull=False
    )
    latest = released.distinct().order_by("-released_at", "-received_at")[:_MOST_LISTED]
    added = [
        earlier.message.reference
        for earlier in reversed(list(latest))
        if _may_be_named(earlier, alert)
        and not _BREAKS_A_REFERENCE.search(earlier.sender + earlier.identifier)
    ]
    return replace(message, references=tuple(dict.fromkeys([*message.references, *added])))


def _may_be_named(earlier: Alert, alert: Alert) -> bool:
    """Only to readers who could have had it."""
    if earlier.scope == cap.Scope.PUBLIC:
        return True
    if earlier.scope != alert.scope or not authority.may_see(alert.agency, earlier):
        return False
    if alert.scope == cap.Scope.RESTRICTED:
        return fold(earlier.message.restriction) == fold(alert.message.restriction)
    return set(alert.message.addresses) <= set(earlier.message.addresses)
