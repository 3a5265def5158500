"""A new alert of an incident lists those that went before it."""

import re
from dataclasses import replace

from tocsin import cap
from tocsin.alerts import authority
from tocsin.alerts.models import Alert
from tocsin.directory.models import fold

_MOST_LISTED = 100
_BREAKS_A_REFERENCE = re.compile(r"[\s,]")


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
