"""Keeping each released alert's summary up to date, so that no report has to read the ledger."""

import logging
from collections import Counter, defaultdict
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone

from tocsin.alerts.models import Alert
from tocsin.delivery.models import Delivery, Dispatch, Status
from tocsin.directory.models import Channel
from tocsin.feedback import reach as partners
from tocsin.feedback.models import Report
from tocsin.reports import describing, headcounts
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Carriage, Headcount, Reach, Summary

logger = logging.getLogger(__name__)

# No gateway holds a message for longer, so no receipt comes later.
SETTLES_AFTER = timedelta(days=7)
_SOONEST, _LATEST = timedelta(seconds=10), timedelta(hours=6)
# A large alert is counted less often, since counting takes the processor from sending.
_REST_PER_MESSAGE = timedelta(milliseconds=0.3)
_PER_ROUND = 500
_OVERLAP = timedelta(days=1)
_FIGURES = (*headcounts.OWN, "by_operators", "audience", "reached")


def keep_up() -> None:
    """Of years of alerts, new ones are sought only from about the last that was summarised."""
    last = Summary.objects.exclude(alert=None).order_by("-released_at").first()
    new = _unsummarised().filter(released_at__gte=last.released_at - _OVERLAP) if last else _unsummarised()
    due = Alert.objects.filter(summary__due_at__lte=timezone.now()).order_by("summary__due_at")
    _refresh_all([*new[:_PER_ROUND], *due[:_PER_ROUND]])


def catch_up() -> None:
    """For any that `keep_up` has left behind, as one that kept failing."""
    _refresh_all(list(_unsummarised().filter(released_at__lt=timezone.now() - _OVERLAP)[:_PER_ROUND]))


def _unsummarised() -> QuerySet[Alert]:
    return Alert.objects.filter(released_at__isnull=False, summary=None).order_by("released_at")


def _refresh_all(alerts: list[Alert]) -> None:
    atlas = Atlas() if alerts else None
    for alert in alerts:
        if not atlas or is_planning():
            return
        try:
            refresh(alert, atlas)
        except Exception:
            logger.exception("The summary of the alert %s failed and will be tried again.", alert.pk)


def notice_feedback() -> None:
    """A partner may report at any time, even after the summary has settled."""
    fresh = Report.objects.filter(received_at__gte=F("alert__summary__counted_at"))
    if late := list(fresh.values_list("alert", flat=True).distinct()[:_PER_ROUND]):
        Summary.objects.filter(alert__in=late).update(due_at=timezone.now())


def is_planning() -> bool:
    """Chores share the planner's process, and no report is worth delaying a warning for."""
    return Alert.objects.live().filter(Q(plan=None) | Q(plan__planned_revision__lt=F("revision"))).exists()


def refresh(alert: Alert, atlas: Atlas) -> Summary:
    summary, now = describing.summary_of(alert, atlas), timezone.now()
    areas = {row.area_id: row for row in summary.reaches.all()}
    before = {place: _figures(row) for place, row in areas.items()}
    counts: dict[int | None, Headcount] = {None: summary, **areas}  # type: ignore[dict-item]
    groups = Delivery.objects.filter(plan__alert=alert).values_list("channel", "status")
    ledger = sorted(map(list, groups.annotate(Count("pk"))))
    # A ledger only grows. One that has shrunk was archived, and the figures from before then stand.
    has_news = ledger != summary.ledger and _size(ledger) >= _size(summary.ledger)
    if has_news:
        own = headcounts.by_area(alert, describing.case_of(alert).footprint, set(areas), atlas)
        for place, count in counts.items():
            for name in headcounts.OWN:
                setattr(count, name, own[place][name])
        summary.ledger = ledger
        summary.acknowledge_seconds = headcounts.acknowledge_seconds(alert, summary.released_at)
    theirs = partners.by_area(alert, with_those_below=True) | {None: partners.total(alert)}
    for place, count in counts.items():
        figures = theirs.get(place, partners.Figures())
        count.by_operators, count.audience = figures.delivered, figures.audience
    headcounts.set_reached(summary, areas, atlas)
    summary.counted_at, summary.due_at = now, _next_count(summary, alert, now)
    with transaction.atomic():
        if has_news:
            _store_carriages(summary, alert)
        summary.save()
        changed = [row for place, row in areas.items() if _figures(row) != before[place]]
        Reach.objects.bulk_update(changed, _FIGURES, batch_size=100)
    return summary


def _store_carriages(summary: Summary, alert: Alert) -> None:
    names = dict(Channel.objects.values_list("pk", "name"))
    last = Dispatch.objects.filter(plan__alert=alert).values_list("channel", "last_at")
    took = {channel: (at - summary.released_at).total_seconds() for channel, at in last}
    tallies = defaultdict[int, Counter[int]](Counter)
    for channel, status, count in summary.ledger:
        tallies[channel][status] = count
    summary.send_seconds = max(took.values(), default=None)
    summary.carriages.all().delete()
    Carriage.objects.bulk_create(
        Carriage(
            summary=summary,
            channel=names.get(channel, ""),
            messages=tally.total() - tally[Status.SKIPPED],
            delivered=tally[Status.DELIVERED] + tally[Status.ACKNOWLEDGED],
            failed=tally[Status.FAILED],
            send_seconds=took.get(channel),
        )
        for channel, tally in tallies.items()
        if tally.total() > tally[Status.SKIPPED]
    )


def _next_count(summary: Summary, alert: Alert, now: datetime) -> datetime | None:
    if now - SETTLES_AFTER > alert.expires_at:
        return None
    rest = max(_SOONEST, (now - summary.released_at) / 10, _REST_PER_MESSAGE * _size(summary.ledger))
    return now + min(rest, _LATEST)


def _size(ledger: list[list[int]]) -> int:
    return sum(count for _, _, count in ledger)


def _figures(count: Headcount) -> list[int]:
    return [getattr(count, name) for name in _FIGURES]
