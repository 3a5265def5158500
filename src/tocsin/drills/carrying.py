"""What each channel really carried of an alert, read from the ledger."""

from collections import defaultdict
from statistics import fmean
from typing import NamedTuple

from django.db.models import Count

from tocsin import cap
from tocsin.alerts.models import Alert
from tocsin.channels.base import Medium
from tocsin.delivery import airings
from tocsin.delivery.models import GONE_OUT, Delivery, Status, Variant
from tocsin.directory import channels
from tocsin.directory.models import URL_MEDIA, Channel, Hub, Template
from tocsin.drills import effectiveness
from tocsin.drills.effectiveness import Elements
from tocsin.drills.models import Carriage
from tocsin.tailoring import broadcasts


class Load(NamedTuple):
    device: str
    elements: Elements
    words: str = ""


class Carrying:
    def __init__(self, alert: Alert) -> None:
        self._alert, self._profile = alert, Hub.get().profile
        self._channels = Channel.objects.in_bulk()
        self._variants = {one.pk: one for one in Variant.objects.filter(plan__alert=alert)}
        self._templated = set(Template.objects.values_list("medium", flat=True))
        self._loads: dict[tuple[int, str, int], Load] = {}

    def of(self, channel: int, medium: str, variant: int) -> Load:
        if (key := (channel, medium, variant)) not in self._loads:
            self._loads[key] = self._load(self._channels[channel], medium, self._variants[variant])
        return self._loads[key]

    def by_channel(self) -> list[Carriage]:
        """Of first messages. A reminder is the hub's own words as much as the alert's."""
        sent = Delivery.objects.filter(plan__alert=self._alert, reminder=0)
        # A channel that declines an alert, or is not the agency's to use, was never part of the drill.
        tried = sent.exclude(status=Status.SKIPPED, medium=Medium.CAP, variant__document=b"")
        groups = defaultdict[tuple[str, str], list[tuple[Load, bool, int]]](list)
        counted = tried.values_list("channel", "medium", "variant", "status").annotate(Count("pk"))
        for channel, medium, variant, status, count in counted:
            load = self.of(channel, medium, variant)
            groups[self._channels[channel].name, load.device].append((load, status in GONE_OUT, count))
        return [_summed(*key, rows) for key, rows in sorted(groups.items())]

    def _load(self, channel: Channel, medium: str, variant: Variant) -> Load:
        message = self._alert.message
        if variant.document:
            extract = cap.read(bytes(variant.document)).alert
            return Load(Medium.URL.value, effectiveness.of_message(extract, self._profile))
        if medium in URL_MEDIA:
            return self._aired(channel)
        has_title = medium in (Medium.EMAIL, Medium.PUSH)
        words = f"{variant.subject}\n{variant.text}" if has_title else variant.text
        is_templated = not self._templated.isdisjoint(("", medium))
        return Load(
            medium, effectiveness.of_text(words, message, self._profile, is_templated=is_templated), words
        )

    def _aired(self, row: Channel) -> Load:
        message, channel = self._alert.message, channels.usable(row)
        if channel and channel.passes_on_cap:
            return Load(row.kind, effectiveness.of_message(message, self._profile))
        broadcast = airings.load(self._alert.plan, row)
        shown = broadcasts.shown_by(channel, broadcast) if channel and broadcast else []
        everything = "\n".join(one.text for one in shown)
        words = "\n".join(one.text for one in shown if one.language) or everything
        return Load(row.kind, effectiveness.of_text(everything, message, self._profile), words)


def _summed(channel: str, device: str, rows: list[tuple[Load, bool, int]]) -> Carriage:
    gone = [(load, count) for load, is_out, count in rows if is_out]
    values = [effectiveness.score(load.elements) for load, _ in gone]
    carriage = Carriage(
        channel=channel,
        device=device,
        messages=sum(count for *_, count in rows),
        gone_out=sum(count for _, count in gone),
        effectiveness=round(fmean(values, [count for _, count in gone]), 4) if gone else 0,
    )
    if gone:
        poorest = gone[values.index(min(values))][0]
        carriage.lacks, carriage.sample = effectiveness.lacking(poorest.elements), poorest.words
    return carriage
