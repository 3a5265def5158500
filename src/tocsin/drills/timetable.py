"""When a drill comes round again. It keeps its weekday and its hour on the wall clock."""

import calendar
import secrets
from datetime import datetime, timedelta, tzinfo

from tocsin.drills.models import Repeat

_MONTHS = {Repeat.MONTHLY.value: 1, Repeat.QUARTERLY.value: 3}


def following(due_at: datetime, repeat: str, zone: tzinfo) -> datetime:
    """A month after the first Wednesday is the first Wednesday. A fifth becomes the fourth."""
    local = due_at.astimezone(zone)
    if repeat == Repeat.WEEKLY:
        return local + timedelta(weeks=1)
    year, month = divmod(local.year * 12 + local.month - 1 + _MONTHS[repeat], 12)
    first = (local.weekday() - calendar.weekday(year, month + 1, 1)) % 7 + 1
    return local.replace(year=year, month=month + 1, day=first + 7 * min((local.day - 1) // 7, 3))


def drawn(due_at: datetime, window_hours: int) -> datetime:
    return due_at + timedelta(minutes=secrets.randbelow(60 * window_hours or 1))
