"""Reach over many alerts. People are never added from one alert to the next, since they may be the same."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Avg, Count, F, Q, QuerySet, Sum
from django.db.models.functions import Least

from tocsin.reports.models import Headcount, Reach, Summary

_AVERAGED = ("population", "addressed", "sent", "confirmed", "by_operators", "audience", "reached")
_MOST_NAMED = 5000  # Stays under every database's limit on the parameters of one query.


@dataclass(frozen=True)
class Figures:
    """Of one alert, or the mean of several."""

    alerts: int
    population: float | None
    addressed: float
    sent: float
    confirmed: float
    by_operators: float
    audience: float
    reached: float
    population_is_estimate: bool
    of_census: float | None

    @property
    def is_estimate(self) -> bool:
        """An operator counts SIM cards, and one person may hold several."""
        return self.reached > self.confirmed

    @property
    def of_addressed(self) -> float | None:
        return self.confirmed / self.addressed if self.addressed else None


def of(count: Headcount) -> Figures:
    share = min(count.reached / count.population, 1) if count.population else None
    same = {name: getattr(count, name) for name in (*_AVERAGED, "population_is_estimate")}
    return Figures(alerts=1, of_census=share, **same)


def by_area(summaries: QuerySet[Summary], places: Sequence[int]) -> dict[int, Figures]:
    """In the order of the places, less those that had no alert."""
    rows = Reach.objects.filter(summary__in=summaries)
    if len(places) <= _MOST_NAMED:
        rows = rows.filter(area__in=places)
    grouped: Iterable[Mapping[str, Any]] = rows.values("area").annotate(
        alerts=Count("pk"),
        estimates=Count("pk", filter=Q(population_is_estimate=True)),
        # Visitors can take a count past the census, which must not make up for another alert's misses.
        got=Sum(Least(F("reached"), F("population")), filter=Q(population__gt=0)),
        could=Sum("population"),
        **{f"mean_{name}": Avg(name) for name in _AVERAGED},
    )
    found = {
        row["area"]: Figures(
            alerts=row["alerts"],
            population_is_estimate=row["estimates"] > 0,
            of_census=row["got"] / row["could"] if row["could"] else None,
            **{name: row[f"mean_{name}"] for name in _AVERAGED},
        )
        for row in grouped
    }
    return {place: found[place] for place in places if place in found}
