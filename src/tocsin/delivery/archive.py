"""Old deliveries, packed into pages. They stay in the database, so backups and every node have them."""

import json
import zlib
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db.models import Q, QuerySet

from tocsin.delivery.models import ArchivePage, Delivery
from tocsin.directory.stops import ERASED


def store(deliveries: Sequence[Delivery]) -> None:
    """Moves some of one plan's deliveries out of the ledger. Call it in a transaction."""
    _write(ArchivePage(plan_id=deliveries[0].plan_id), deliveries)
    Delivery.objects.filter(pk__in=[delivery.pk for delivery in deliveries]).delete()


def counts(**which: object) -> Counter[tuple[int, int, int]]:
    """By channel, variant and status, for the pages that the filter names. None is unpacked."""
    found = Counter[tuple[int, int, int]]()
    for groups in ArchivePage.objects.filter(**which).values_list("counts", flat=True):
        for channel, variant, status, count in groups:
            found[channel, variant, status] += count
    return found


def pages(**which: object) -> Iterator[list[Delivery]]:
    """What comes out is for reading: saving one would put it in the ledger too."""
    return _unpacked(ArchivePage.objects.filter(**which))


def find(pk: int) -> Delivery | None:
    return next(
        (one for page in pages(lowest_id__lte=pk, highest_id__gte=pk) for one in page if one.pk == pk), None
    )


def sent_to(addresses: Collection[str], **which: object) -> Iterator[Delivery]:
    wanted = set(addresses)
    for page in _unpacked(_spanning(wanted).filter(**which)):
        yield from (delivery for delivery in page if delivery.address in wanted)


def erase(addresses: Collection[str], **which: object) -> None:
    """As in the ledger, the message is still counted. Call it in a transaction."""
    for pk in list(_spanning(addresses).filter(**which).values_list("pk", flat=True)):
        deliveries = _read(page := ArchivePage.objects.get(pk=pk))
        if theirs := [delivery for delivery in deliveries if delivery.address in addresses]:
            for delivery in theirs:
                delivery.address, delivery.recipient_id, delivery.detail = f"{ERASED}{delivery.pk}", None, ""
            _write(page, deliveries)


def _spanning(addresses: Collection[str]) -> QuerySet[ArchivePage]:
    """One person's few addresses may lie far apart. A planner's thousands are next to each other."""
    spans = [(min(addresses), max(addresses))] if len(addresses) > 50 else [(a, a) for a in addresses]
    overlapping = Q(pk=None)
    for first, last in spans:
        overlapping |= Q(first_address__lte=last, last_address__gte=first)
    return ArchivePage.objects.filter(overlapping)


def _unpacked(found: QuerySet[ArchivePage]) -> Iterator[list[Delivery]]:
    for pk in list(found.order_by("pk").values_list("pk", flat=True)):
        yield _read(ArchivePage.objects.get(pk=pk))


def _write(page: ArchivePage, deliveries: Sequence[Delivery]) -> None:
    named = [one.address for one in deliveries if not one.address.startswith(ERASED)] or [""]
    page.first_address, page.last_address = min(named), max(named)
    page.lowest_id, page.highest_id = min(one.pk for one in deliveries), max(one.pk for one in deliveries)
    groups = Counter((one.channel_id, one.variant_id, one.status) for one in deliveries)
    page.counts = [[*group, count] for group, count in groups.items()]
    # By column, since like values side by side compress far better.
    columns = {name: [getattr(one, name) for one in deliveries] for name in _columns()}
    page.packed = zlib.compress(json.dumps(columns, default=datetime.isoformat).encode())
    page.save()


def _read(page: ArchivePage) -> list[Delivery]:
    columns: dict[str, list[Any]] = json.loads(zlib.decompress(page.packed))
    columns["changed_at"] = [at and datetime.fromisoformat(at) for at in columns["changed_at"]]
    return [Delivery(**dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]


def _columns() -> list[str]:
    return [field.attname for field in Delivery._meta.concrete_fields]
