"""Figures for Prometheus. Every node gives the whole hub's, and none reads the ledger."""

import hmac
import os
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta

from django.db.models import Count, F, Min, Q, Sum
from django.utils import timezone
from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from tocsin import home
from tocsin.alerts import alarms
from tocsin.alerts.models import Alert, State
from tocsin.delivery import health
from tocsin.delivery.models import Batch, Status, Throughput
from tocsin.directory import tokens
from tocsin.directory.models import Channel
from tocsin.operations import backups, pulse
from tocsin.reports.models import Summary
from tocsin.watch import health as source_health
from tocsin.watch.models import Source

TOKEN_VARIABLE = "TOCSIN_METRICS_TOKEN"

_OUTCOMES = ("sent", "refused", "retried")
_OPEN = (State.IN_REVIEW, State.HELD, State.SCHEDULED, State.RELEASED)


def may_read(token: str) -> bool:
    """An agency's token will do, but it can also warn. The one in the environment can only read."""
    own = os.environ.get(TOKEN_VARIABLE, "")
    is_own = hmac.compare_digest(token.encode(errors="replace"), own.encode(errors="replace"))
    return bool(token) and (is_own or tokens.authenticate(token) is not None)


def page() -> bytes:
    return generate_latest(_Hub())


class _Hub(Collector):
    def collect(self) -> Iterator[Metric]:
        names = dict(Channel.objects.values_list("pk", "name"))
        yield from _backlog(names)
        yield _attempts(names)
        yield _recent_messages(names)
        yield from _alerts()
        yield from _upkeep()


def _backlog(names: Mapping[int, str]) -> Iterator[Metric]:
    reports = {report.channel.name: report for report in health.reports() if report.channel.enabled}
    batches = dict(Batch.objects.values_list("channel").annotate(Count("pk")))
    well = (health.Condition.WORKING, health.Condition.UNTRIED)
    yield _gauges(
        "backlog_age_seconds",
        "How long the oldest message that is due has waited.",
        channel={name: _age(report.waiting_since) for name, report in reports.items()},
    )
    yield _gauges(
        "backlog_batches",
        "Batches of messages that wait to be sent or tried again.",
        channel={name: batches.get(pk, 0) for pk, name in names.items()},
    )
    yield _gauges(
        "channel_up",
        "1 if a sender runs the channel and it is not failing.",
        channel={name: report.condition in well for name, report in reports.items()},
    )


def _attempts(names: Mapping[int, str]) -> Metric:
    family = CounterMetricFamily(
        "tocsin_attempts", "Messages offered to a gateway, by its answer.", labels=["channel", "outcome"]
    )
    sums = Throughput.objects.values_list("channel").annotate(*(Sum(name) for name in _OUTCOMES))
    totals = {pk: counts for pk, *counts in sums}
    for pk, name in names.items():
        for outcome, count in zip(_OUTCOMES, totals.get(pk, (0, 0, 0)), strict=True):
            family.add_metric([name, outcome], count)
    return family


def _recent_messages(names: Mapping[int, str]) -> Metric:
    recent = Summary.objects.filter(released_at__gt=timezone.now() - timedelta(days=1))
    counts = Counter[tuple[int, int]]()
    for ledger in recent.values_list("ledger", flat=True):
        for channel, status, count in ledger:
            counts[channel, status] += count
    family = GaugeMetricFamily(
        "tocsin_recent_messages",
        "Messages of the last day's alerts, by their latest status.",
        labels=["channel", "status"],
    )
    for pk, name in names.items():
        for status in Status:
            family.add_metric([name, str(status.label)], counts[pk, status])
    return family


def _alerts() -> Iterator[Metric]:
    counts = dict(Alert.objects.filter(state__in=_OPEN).values_list("state").annotate(Count("pk")))
    yield _gauges(
        "alerts", "Alerts that wait or are in force.", state={str(s): counts.get(s, 0) for s in _OPEN}
    )
    unplanned = Alert.objects.live().filter(Q(plan=None) | Q(plan__planned_revision__lt=F("revision")))
    yield _gauge(
        "unplanned_age_seconds",
        "How long ago the oldest alert that is not wholly planned was released.",
        _age(unplanned.aggregate(at=Min("released_at"))["at"]),
    )


def _upkeep() -> Iterator[Metric]:
    standings = map(source_health.standing, Source.objects.filter(enabled=True))
    yield _gauges(
        "source_up",
        "1 if the source is being read and is not silent.",
        source={standing.source.name: not standing.is_bad for standing in standings},
    )
    yield _gauge("senders", "Sending processes that are alive.", pulse.senders())
    yield _gauge("planner_up", "1 if a planning process is alive.", pulse.has_planner())
    yield _gauge("alarms", "Alarms that stand.", alarms.standing().count())
    yield _gauge("disk_free_bytes", "Room left in this node's home.", shutil.disk_usage(home.folder()).free)
    last = backups.last_made_at()
    yield _gauge(
        "last_backup_timestamp_seconds", "0 if there has been none.", last.timestamp() if last else 0
    )


def _gauge(name: str, meaning: str, value: float) -> Metric:
    return GaugeMetricFamily(f"tocsin_{name}", meaning, value)


def _gauges(name: str, meaning: str, **by_label: Mapping[str, float]) -> Metric:
    [(label, values)] = by_label.items()
    family = GaugeMetricFamily(f"tocsin_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family


def _age(moment: datetime | None) -> float:
    return (timezone.now() - moment).total_seconds() if moment else 0
