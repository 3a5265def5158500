"""Finding entries."""

from datetime import date, datetime, time

from django.db.models import Q, QuerySet
from django.utils import timezone

from tocsin.audit.models import Entry


def matching(
    entries: QuerySet[Entry],
    *,
    text: str = "",
    actor: str = "",
    action: str = "",
    since: date | None = None,
    until: date | None = None,
) -> QuerySet[Entry]:
    """Every word of the text must be found. Both days count whole, in the current time zone."""
    for word in text.split():
        entries = entries.filter(
            Q(actor__icontains=word)
            | Q(action__icontains=word)
            | Q(subject__icontains=word)
            | Q(detail__icontains=word)
        )
    if actor:
        entries = entries.filter(actor__icontains=actor)
    if action:
        entries = entries.filter(action=action)
    if since:
        entries = entries.filter(at__gte=timezone.make_aware(datetime.combine(since, time.min)))
    if until:
        entries = entries.filter(at__lte=timezone.make_aware(datetime.combine(until, time.max)))
    return entries
