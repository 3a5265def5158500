"""Which deliveries are archived, and when."""

import time
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from tocsin import cap
from tocsin.channels.base import Medium
from tocsin.delivery import archive
from tocsin.delivery.models import Batch, Delivery, Plan, Reference, Status
from tocsin.directory.models import Hub, Recipient
from tocsin.operations.models import Archived
from tocsin.reports import summaries

PAGE = 500
# Longer than SQLite lets a waiting writer sleep, so none waits for more than one page.
REST_SECONDS = 0.12


def archive_due() -> None:
    """Stops as soon as there is anything to plan or send, and goes on at its next round."""
    for plan in list(_due().values_list("pk", flat=True)):
        for ids in _pages(plan):
            if _is_hub_busy():
                return
            with transaction.atomic():
                locked = _archivable().filter(pk__in=ids).select_for_update(of=["self"])
                if deliveries := list(locked.order_by("pk")):
                    archive.store(deliveries)
            time.sleep(REST_SECONDS)
        Archived.objects.get_or_create(plan_id=plan)


def _due() -> QuerySet[Plan]:
    """Reports read the ledger until an alert's summary has settled. A drill is scored person by person."""
    if not (days := Hub.get().archive_after_days):
        return Plan.objects.none()
    return Plan.objects.filter(
        alert__status=cap.Status.ACTUAL,
        alert__expires_at__lt=timezone.now() - timedelta(days=days),
        alert__summary__isnull=False,
        alert__summary__due_at=None,
        archived=None,
    ).order_by("pk")


def _pages(plan: int) -> Iterator[list[int]]:
    """In address order, so that one person is in one page and is found without opening the others."""
    rows = _archivable().filter(plan=plan).order_by("address").values_list("pk", "address")
    reached = ""
    while page := list(rows.filter(address__gte=reached)[:PAGE]):
        yield [pk for pk, _ in page]
        reached = page[-1][1]


def _archivable() -> QuerySet[Delivery]:
    """What a page or a report lists one by one stays: failures, responders, partners and their answers."""
    rows = (
        Delivery.objects.filter(status__in=[Status.SKIPPED, Status.SENT, Status.DELIVERED])
        .filter(variant__personal_link=False)
        .exclude(medium=Medium.CAP)
        .exclude(Exists(Recipient.objects.filter(pk=OuterRef("recipient"), category__responder=True)))
    )
    for link in Delivery._meta.get_fields(include_hidden=True):
        # A gateway's references are many, have no index by delivery, and are dropped after a week.
        if link.auto_created and not link.concrete and link.related_model is not Reference:
            field: Any = link.remote_field
            rows = rows.exclude(Exists(field.model.objects.filter(**{field.name: OuterRef("pk")})))
    return rows


def _is_hub_busy() -> bool:
    return summaries.is_planning() or Batch.objects.filter(due_at__lte=timezone.now()).exists()
