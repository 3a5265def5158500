"""Counting the people whom one alert reached in each area. This alone reads the ledger person by person."""

import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import datetime

import numpy as np
import shapely
from django.db.models import Count, Min, Q
from shapely.geometry.base import BaseGeometry

from tocsin.alerts.models import Alert
from tocsin.database.pieces import in_pieces
from tocsin.delivery.models import GONE_OUT, Delivery, Status
from tocsin.directory.models import URL_MEDIA, Recipient
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Headcount

OWN = ("addressed", "sent", "failed", "confirmed")
_PAGE = 5000


def by_area(
    alert: Alert, ground: BaseGeometry, places: set[int], atlas: Atlas
) -> dict[int | None, Counter[str]]:
    """The figures in `OWN` for each of the places, and under None for the whole alert.

    A person belongs where their home is, if that was warned, and else to one warned area that they follow.
    """
    people = (
        Delivery.objects.filter(plan__alert=alert, recipient__isnull=False)
        .exclude(medium__in=URL_MEDIA)
        .values_list("recipient")
        .annotate(
            messages=Count("pk"),
            out=Count("pk", filter=Q(status__in=GONE_OUT)),
            lost=Count("pk", filter=Q(status=Status.FAILED)),
            heard=Count("pk", filter=Q(status__gte=Status.DELIVERED)),
        )
        .iterator(_PAGE)
    )
    placer, alike = _Placer(ground, places, atlas), Counter[tuple[int | None, bool, bool, bool]]()
    for page in in_pieces(people, _PAGE):
        homes = placer.place([row[0] for row in page])
        alike.update((homes.get(pk), out > 0, lost > 0, heard > 0) for pk, _, out, lost, heard in page)
    found = defaultdict[int | None, Counter[str]](Counter)
    for (place, sent, lost, heard), count in alike.items():
        facts = dict(zip(OWN, (True, sent, lost and not sent, heard), strict=True))
        for each in (*atlas.line(place), None):
            found[each].update({name: count for name, holds in facts.items() if holds})
    return found


def acknowledge_seconds(alert: Alert, released_at: datetime) -> float | None:
    """The median, over those who answered."""
    answers = Delivery.objects.filter(plan__alert=alert, status=Status.ACKNOWLEDGED)
    firsts = answers.values("recipient").annotate(at=Min("changed_at")).values_list("at", flat=True)
    waits = [(at - released_at).total_seconds() for at in firsts if at]
    return statistics.median(waits) if waits else None


def set_reached(whole: Headcount, areas: Mapping[int, Headcount], atlas: Atlas) -> None:
    """The hub's recipients may be among an operator's subscribers, so in one area only the larger counts."""
    below = Counter[int | None]()
    for place in (*sorted(areas, key=lambda place: -len(atlas.line(place))), None):
        count = whole if place is None else areas[place]
        count.reached = max(count.confirmed, count.by_operators, below[place])
        if place is not None:
            below[atlas.parents.get(place)] += count.reached


class _Placer:
    def __init__(self, ground: BaseGeometry, places: set[int], atlas: Atlas) -> None:
        shapely.prepare(ground)
        self._ground, self._places, self._atlas = ground, places, atlas
        self._locate = atlas.locator(places)

    def place(self, recipients: list[int]) -> dict[int, int]:
        links = Recipient.areas.through.objects.filter(recipient__in=recipients)
        followed = [row for row in links.values_list("recipient", "area") if row[1] in self._places]
        # The smallest that each follows comes last, and so stands.
        found = dict(sorted(followed, key=lambda row: (len(self._atlas.line(row[1])), -row[1])))
        homes = Recipient.objects.filter(pk__in=recipients, lat__isnull=False).values_list("pk", "lon", "lat")
        if rows := list(homes):
            ids, lons, lats = zip(*rows, strict=True)
            warned = shapely.intersects_xy(self._ground, np.array(lons), np.array(lats))
            located = zip(ids, self._locate(lons, lats), warned, strict=True)
            found |= {pk: place for pk, place, is_warned in located if place and is_warned}
        return found
