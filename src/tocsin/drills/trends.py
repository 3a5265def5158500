"""Scores over time, for the hub and for each officer, village and device type."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from statistics import fmean

from django.db.models import QuerySet

from tocsin.alerts import authority
from tocsin.directory.models import Agency, Hub
from tocsin.drills.models import Score


def scores(viewer: Agency, of: str, since: date, until: date) -> QuerySet[Score]:
    """Oldest first."""
    first, last = (datetime.combine(day, time(), Hub.get().zone) for day in (since, until))
    return Score.objects.filter(
        of=of,
        drill__agency__in=authority.overseen(viewer),
        drill__begun_at__gte=first,
        drill__begun_at__lt=last + timedelta(days=1),
    ).order_by("drill__begun_at", "pk")


@dataclass(frozen=True)
class Trend:
    scores: list[Score]  # Of one subject, oldest first.

    @property
    def latest(self) -> Score:
        return self.scores[-1]

    @property
    def reliability(self) -> float | None:
        return mean(self.scores, "reliability")

    @property
    def effectiveness(self) -> float | None:
        return mean(self.scores, "effectiveness")

    @property
    def passes(self) -> int:
        return sum(score.passed for score in self.scores)

    @property
    def change(self) -> float | None:
        """In reliability, from the earlier half of their drills to the later."""
        half = len(self.scores) // 2
        before, after = mean(self.scores[:half], "reliability"), mean(self.scores[half:], "reliability")
        return None if before is None or after is None else after - before


def weakest_first(found: list[Score]) -> list[Trend]:
    grouped = defaultdict[str, list[Score]](list)
    for score in found:
        grouped[score.key].append(score)
    trends = map(Trend, grouped.values())
    return sorted(
        trends, key=lambda one: (one.passes / len(one.scores), one.reliability or 0, one.latest.name)
    )


def mean(found: list[Score], figure: str) -> float | None:
    known = [value for score in found if (value := getattr(score, figure)) is not None]
    return fmean(known) if known else None
