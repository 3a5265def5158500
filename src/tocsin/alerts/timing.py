"""When an alert ends, and how soon it must go."""

from datetime import UTC, datetime, timedelta
from functools import cache

from tocsin import cap

DEFAULT_LIFE = timedelta(hours=24)

_ACTUAL = 1000
# Officers are few and may be all that stands between a held alert and the public.
NOTICE_PRIORITY = 2 * _ACTUAL


def expiry(message: cap.Alert, info: cap.Info | None) -> datetime:
    return usable(info.expires) if info and info.expires else usable(message.sent) + DEFAULT_LIFE


def last_expiry(message: cap.Alert) -> datetime:
    return max((expiry(message, info) for info in message.infos), default=expiry(message, None))


def first_effective(message: cap.Alert) -> datetime:
    return usable(min((info.effective or message.sent for info in message.infos), default=message.sent))


def usable(moment: datetime) -> datetime:
    """Some systems write year 1 or 9999 for "never", which cannot be moved to another zone."""
    return min(max(moment, datetime(1000, 1, 1, tzinfo=UTC)), datetime(9000, 1, 1, tzinfo=UTC))


def priority(message: cap.Alert, info: cap.Info | None) -> int:
    """Higher goes first: real before practice, then by severity, then by urgency. The units are left free."""
    # Unknown might be anything, so it ranks in the middle and not last.
    severity = (info.severity.rank if info else 0) or cap.Severity.MODERATE.rank
    urgency = (info.urgency.rank if info else 0) or cap.Urgency.FUTURE.rank
    return _ACTUAL * (message.status is cap.Status.ACTUAL) + 100 * severity + 10 * urgency


def top_priority(message: cap.Alert) -> int:
    return max((priority(message, info) for info in message.infos), default=priority(message, None))


@cache
def gateway_priority(priority: int) -> int:
    """The same order on the scale of 0 to 3 that gateways use."""
    return min(max((priority - _ACTUAL) // 100 - 1, 0), 3)
