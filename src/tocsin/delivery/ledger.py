"""Writing deliveries, and what is learnt of them, many at a time."""

from collections.abc import Collection, Sequence
from itertools import chain

from django.db import connection
from django.db.models import Count
from django.utils import timezone

from tocsin.delivery import archive
from tocsin.delivery.models import GONE_OUT, Delivery, Status

# A delivery's id, its address and its variant's id.
Entry = tuple[int, str, int]
# An address, a recipient's id and a variant's id.
Row = tuple[str, int | None, int]


def enter(plan: int, channel: int, medium: str, rows: Sequence[Row]) -> list[Entry]:
    """Adds deliveries and returns them, less those that the plan has already. Planning twice is harmless."""
    values = ", ".join(["(%s, %s, %s)"] * len(rows))
    with connection.cursor() as cursor:
        cursor.execute(
            f"""INSERT INTO delivery_delivery (plan_id, channel_id, medium, address, recipient_id, variant_id)
                SELECT %s, %s, %s, column1, CAST(column2 AS BIGINT), column3 FROM (VALUES {values}) AS new
                WHERE true ON CONFLICT DO NOTHING RETURNING id, address, variant_id""",
            [plan, channel, medium, *chain.from_iterable(rows)],
        )
        return list(cursor.fetchall())


def advance(ids: Collection[int], status: Status, detail: str | None = None) -> None:
    """Raises the status of those that have not got further. With no detail, the last one stays."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    _update(
        ids,
        "status = %s, detail = COALESCE(%s, detail), changed_at = %s",
        [status.value, detail, now],
        f"status < {status.value}",
    )


def note_attempt(ids: Collection[int], cause: str) -> None:
    _update(ids, "detail = %s", [cause], f"status = {Status.QUEUED.value}")


def hand_over(ids: Collection[int]) -> None:
    _update(ids, "handed_over = true", [], "true")


def reroute(ids: Collection[int], channel: int) -> None:
    _update(ids, "channel_id = %s", [channel], "true")


def still_queued(ids: Collection[int]) -> set[int]:
    return set(Delivery.objects.filter(pk__in=ids, status=Status.QUEUED).values_list("pk", flat=True))


def counts(plan: int | None) -> dict[str, int]:
    """Each message once, under its latest status."""
    found = (
        dict(Delivery.objects.filter(plan=plan).values_list("status").annotate(Count("pk"))) if plan else {}
    )
    for (_, _, status), count in archive.counts(plan=plan).items():
        found[status] = found.get(status, 0) + count
    order = (Status.QUEUED, *GONE_OUT, Status.FAILED, Status.SKIPPED)
    return {str(status.label): found.get(status, 0) for status in order}


def _update(ids: Collection[int], changes: str, parameters: list[str | int | None], condition: str) -> None:
    if ids:
        listed = ", ".join(f"{one:d}" for one in ids)
        with connection.cursor() as cursor:
            cursor.execute(
                f"UPDATE delivery_delivery SET {changes} WHERE id IN ({listed}) AND {condition}", parameters
            )
