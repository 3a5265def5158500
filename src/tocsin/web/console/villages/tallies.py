"""How many villages stand where."""

from typing import NamedTuple

from django.db.models import Count

from tocsin.alerts.models import Alert
from tocsin.villages import calls
from tocsin.villages.models import Standing

TONES: dict[str, str] = {
    Standing.MISUNDERSTOOD: "bad",
    Standing.FAILED: "bad",
    Standing.SILENT: "warn",
    Standing.DELIVERED: "info",
    Standing.ACKNOWLEDGED: "good",
}


class Tally(NamedTuple):
    counts: list[tuple[Standing, int]]
    total: int
    to_call: int


def of(alert: Alert) -> Tally:
    found = dict(alert.answers.values_list("standing").annotate(Count("pk")))
    counts = [(standing, found.get(standing, 0)) for standing in reversed(Standing)]
    return Tally(counts, sum(found.values()), calls.listed(alert.answers.all()).count())
