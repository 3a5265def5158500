"""An alert's deliveries by channel, by area and by cause of failure."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from django.db.models import QuerySet

from tocsin.alerts.models import Alert
from tocsin.delivery import progress, tallies
from tocsin.delivery.models import GONE_OUT, Delivery, Status, Variant
from tocsin.directory.models import Channel


@dataclass
class Tally:
    counts: Counter[int] = field(default_factory=Counter)

    @property
    def total(self) -> int:
        return self.counts.total()

    @property
    def gone_out(self) -> int:
        return sum(self.counts[status] for status in GONE_OUT)

    @property
    def by_status(self) -> dict[str, int]:
        return {str(status.label): self.counts[status] for status in Status}


@dataclass
class Breakdown:
    overall: Tally = field(default_factory=Tally)
    channels: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    areas: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    # Channel, cause and whether it is still being tried, with how many; the commonest first.
    troubles: list[tuple[tuple[str, str, bool], int]] = field(default_factory=list)


def of(alert: Alert) -> Breakdown:
    return _sorted_out(alert, tallies.exact(progress.plan_of(alert)))


def recent(alert: Alert, *, is_done: bool) -> Breakdown:
    """For a page that polls. That of a very large alert may be some seconds old."""
    return _sorted_out(alert, tallies.recent(progress.plan_of(alert), is_done=is_done))


def _sorted_out(alert: Alert, rows: list[tallies.Group]) -> Breakdown:
    """Someone in several of the alert's areas is counted under the first."""
    channels = dict(Channel.objects.values_list("pk", "name"))
    areas = dict(Variant.objects.filter(plan__alert=alert).values_list("pk", "area"))
    found, troubles = Breakdown(), Counter[tuple[str, str, bool]]()
    for channel, variant, status, detail, count in rows:
        found.overall.counts[status] += count
        found.channels[channels[channel]].counts[status] += count
        if areas[variant]:
            found.areas[areas[variant]].counts[status] += count
        if status == Status.FAILED or (status == Status.QUEUED and detail):
            troubles[channels[channel], detail, status == Status.QUEUED] += count
    return Breakdown(
        found.overall, dict(found.channels), dict(sorted(found.areas.items())), troubles.most_common()
    )


def failed(alert: Alert) -> QuerySet[Delivery]:
    failures = Delivery.objects.filter(plan__alert=alert, status=Status.FAILED)
    return failures.select_related("recipient", "channel").order_by("address")
