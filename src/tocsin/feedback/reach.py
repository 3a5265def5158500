"""Partners' figures, summed for an alert and for each area."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import QuerySet

from tocsin.alerts.models import Alert
from tocsin.directory.gazetteer import Gazetteer
from tocsin.feedback.models import Report, Share


@dataclass
class Figures:
    """One person may be in `delivered`, in `audience` and among the hub's own recipients: never add those."""

    subscribers: int = 0
    delivered: int = 0
    failed: int = 0
    towers: int = 0
    audience: int = 0  # Always the broadcasters' own estimate.
    estimated: bool = False  # The SMS figures were shared out by towers.


def reports(alert: Alert) -> QuerySet[Report]:
    return alert.partner_reports.defer("towers").select_related("channel").order_by("channel__name", "key")


def total(alert: Alert) -> Figures:
    """Just as the partners gave them."""
    figures = _sum(Share.objects.filter(report__alert=alert))
    figures.estimated = False
    return figures


def by_area(alert: Alert, *, with_those_below: bool = False) -> dict[int | None, Figures]:
    """By an area's id; under None, what could not be placed. They add up to the total, unless rolled up."""
    gazetteer, alike = Gazetteer(), defaultdict[int | None, list[Share]](list)
    for share in Share.objects.filter(report__alert=alert):
        place = share.area_id
        for each in gazetteer.with_ancestors([place]) if place and with_those_below else [place]:
            alike[each].append(share)
    return {place: _sum(shares) for place, shares in alike.items()}


def _sum(shares: Iterable[Share]) -> Figures:
    figures = Figures()
    for share in shares:
        figures.subscribers += share.subscribers
        figures.delivered += share.delivered
        figures.failed += share.failed
        figures.towers += share.towers
        figures.audience += share.audience
        figures.estimated |= share.estimated
    return figures
