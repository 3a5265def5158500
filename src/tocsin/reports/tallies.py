"""Alerts counted by period, hazard, area, agency, user or channel."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.db import models
from django.db.models import Count, F, Q, QuerySet, Sum, Value
from django.db.models.functions import Substr
from django.utils.translation import gettext_lazy as _

from tocsin.directory.models import Agency, Hub, User
from tocsin.reports import hazards
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Outcome, Summary
from tocsin.reports.selection import Selection


class By(models.TextChoices):
    HAZARD = "hazard", _("Hazard")
    AREA = "area", _("Area")
    AGENCY = "agency", _("Agency")
    WRITER = "writer", _("Writer")
    APPROVER = "approver", _("Approver")
    CHANNEL = "channel", _("Channel")
    DAY = "day", _("Day")
    MONTH = "month", _("Month")
    YEAR = "year", _("Year")


PERIODS = {By.DAY: 10, By.MONTH: 7, By.YEAR: 4}  # How much of a day's text names each.
_PATHS = {
    By.HAZARD: "hazard",
    By.AREA: "reaches__area",
    By.AGENCY: "agency",
    By.WRITER: "writers",
    By.APPROVER: "approvers",
    By.CHANNEL: "carriages__channel",
}
_COUNTS = {
    "alerts": Count("pk"),
    "warnings": Count("pk", filter=Q(kind=Summary.Kind.WARNING)),
    **{verdict: Count("pk", filter=Q(outcome__verdict=verdict)) for verdict in Outcome.Verdict.values},
    **{effect: Sum(f"outcome__{effect}") for effect in ("affected", "injured", "deaths")},
}
_MOST_NAMED = 5000


@dataclass
class Tally:
    """Times are medians. An outcome belongs to a warning, not to its corrections."""

    name: str = ""
    alerts: int = 0
    warnings: int = 0
    occurred: int = 0
    absent: int = 0
    mistake: int = 0
    affected: int | None = None
    injured: int | None = None
    deaths: int | None = None
    approve: timedelta | None = None
    send: timedelta | None = None
    acknowledge: timedelta | None = None
    struck: int | None = None  # Of an area: how many outcomes name it, whether or not it was warned.
    messages: int | None = None  # These three, of a channel.
    delivered: int | None = None
    failed: int | None = None

    @property
    def corrections(self) -> int:
        return self.alerts - self.warnings

    @property
    def false_alarms(self) -> int:
        return self.absent + self.mistake

    @property
    def unrecorded(self) -> int:
        return self.warnings - self.occurred - self.false_alarms

    @property
    def false_alarm_ratio(self) -> float | None:
        known = self.occurred + self.false_alarms
        return self.false_alarms / known if known else None


def overall(selection: Selection) -> Tally:
    return _tallies(selection.summaries().annotate(key=Value(1))).get(1, Tally())


def grouped(selection: Selection, by: By, atlas: Atlas, places: Sequence[int] = ()) -> list[Tally]:
    """Periods in order, and anything else with the most alerts first. An alert may be in several groups."""
    rows = selection.summaries().annotate(
        key=Substr("day", 1, PERIODS[by]) if by in PERIODS else F(_PATHS[by])
    )
    if by is By.AREA and len(places) <= _MOST_NAMED:
        rows = rows.filter(key__in=places)
    found = _tallies(rows, is_by_channel=by is By.CHANNEL)
    if by is By.AREA:
        struck = _struck(selection.summaries(), atlas)
        found = {place: found.get(place, Tally()) for place in places if place in found or struck[place]}
        for place, tally in found.items():
            tally.struck = struck[place]
    names = _names(by, list(found), atlas)
    for key, tally in found.items():
        tally.name = str(names.get(key, key) or _("None"))
    return sorted(found.values(), key=lambda tally: (by not in PERIODS and -tally.alerts, tally.name))


def over_time(selection: Selection) -> list[Tally]:
    """Counts alone, for a chart: every day, month or year of the selection, whichever suits its length."""
    days = (selection.until - selection.since).days + 1
    length = PERIODS[By.DAY if days <= 62 else By.MONTH if days <= 1500 else By.YEAR]
    rows = selection.summaries().values(name=Substr("day", 1, length)).annotate(**_COUNTS)
    found = {row["name"]: Tally(**row) for row in rows}
    names = dict.fromkeys((selection.since + timedelta(n)).isoformat()[:length] for n in range(days))
    return [found.get(name, Tally(name)) for name in names]


def _tallies(rows: QuerySet[Any], *, is_by_channel: bool = False) -> dict[Any, Tally]:
    carried = ("messages", "delivered", "failed") if is_by_channel else ()
    # Summary has fields of the same names, so these are renamed on the way.
    sums = {f"_{name}": Sum(f"carriages__{name}") for name in carried}
    counted = rows.values("key").annotate(**_COUNTS, **sums)
    found = {row.pop("key"): Tally(**{k.lstrip("_"): v for k, v in row.items()}) for row in counted}
    send = "carriages__send_seconds" if is_by_channel else "send_seconds"
    times = defaultdict(list)
    for row in rows.values_list("key", "approve_seconds", send, "acknowledge_seconds").iterator():
        times[row[0]].append(row)
    for key, tally in found.items():
        tally.approve, tally.send, tally.acknowledge = (_median(times[key], column) for column in (1, 2, 3))
    return found


def _median(rows: list[tuple[Any, ...]], column: int) -> timedelta | None:
    known = [row[column] for row in rows if row[column] is not None]
    return timedelta(seconds=statistics.median(known)) if known else None


def _struck(summaries: QuerySet[Summary], atlas: Atlas) -> Counter[int]:
    links = Outcome.areas.through.objects.filter(outcome__summary__in=summaries).values_list(
        "outcome", "area"
    )
    pairs = {(outcome, each) for outcome, place in links for each in atlas.line(place)}
    return Counter(place for _outcome, place in pairs)


def _names(by: By, keys: list[Any], atlas: Atlas) -> dict[Any, object]:
    if by is By.HAZARD:
        profile = Hub.get().profile
        return {key: hazards.name(profile, key) for key in keys}
    if by in (By.WRITER, By.APPROVER):
        users = User.objects.filter(pk__in=filter(None, keys))
        nobody = _("An agency's system") if by is By.WRITER else _("Released directly")
        return {None: nobody, **{user.pk: f"{user} ({user.username})" for user in users}}
    if by is By.AGENCY:
        return dict(Agency.objects.values_list("pk", "name"))
    return dict(atlas.names) if by is By.AREA else {}
