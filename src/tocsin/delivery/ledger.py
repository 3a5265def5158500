"""Writing deliveries, and what is learnt of them, many at a time."""

from collections.abc import Collection, Sequence
from itertools import count
from typing import Any

from django.db import connection
from django.utils import timezone

from tocsin.database.turns import concurrent
from tocsin.delivery.models import Delivery, Status
from tocsin.directory import bulk

# A delivery's id, its address and its variant's id.
Entry = tuple[int, str, int]
# An address, a recipient's id and a variant's id.
Row = tuple[str, int | None, int]


def enter(plan: int, channel: int, medium: str, rows: Sequence[Row]) -> list[Entry]:
    """Adds deliveries and returns them, less those that the plan has already. Planning twice is harmless."""
    return enter_columns(plan, channel, medium, [bulk.column(rows, position) for position in range(3)])


def enter_columns(plan: int, channel: int, medium: str, columns: Sequence[Sequence[Any]]) -> list[Entry]:
    addresses, _, variants = columns
    insert = """INSERT INTO delivery_delivery (plan_id, channel_id, medium, address, recipient_id, variant_id)
        SELECT %s, %s, %s, column1, CAST(column2 AS BIGINT), column3 FROM ({values}) AS new
        WHERE true ON CONFLICT DO NOTHING"""
    if connection.vendor != "sqlite":
        return bulk.write_columns(
            f"{insert} RETURNING id, address, variant_id", columns, [plan, channel, medium]
        )
    # RETURNING would double the cost. With one writer, the new rows are the last, in the order given.
    with concurrent(), connection.cursor() as cursor:
        before = connection.connection.total_changes
        bulk.write_columns(insert, columns, [plan, channel, medium])
        added = connection.connection.total_changes - before
        if added < len(addresses):
            cursor.execute(
                "SELECT id, address, variant_id FROM delivery_delivery ORDER BY id DESC LIMIT %s", [added]
            )
            return list(reversed(cursor.fetchall()))
        last = cursor.execute("SELECT max(id) FROM delivery_delivery").fetchone()[0] or 0
    return list(zip(count(last - added + 1), addresses, variants))


def advance(
    ids: Collection[int], status: Status, detail: str | None = None, *, handed_over: bool = False
) -> None:
    """Raises the status of those that have not got further. With no detail, the last one stays."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    changes = (
        "status = %s, detail = COALESCE(%s, detail), changed_at = %s" + ", handed_over = true" * handed_over
    )
    if (
        _update(ids, changes, [status.value, detail, now], f"status < {status.value}") < len(ids)
        and handed_over
    ):
        hand_over(ids)


def note_attempt(ids: Collection[int], cause: str) -> None:
    _update(ids, "detail = %s", [cause], f"status = {Status.QUEUED.value}")


def hand_over(ids: Collection[int]) -> None:
    _update(ids, "handed_over = true", [], "NOT handed_over")


def reroute(ids: Collection[int], channel: int) -> None:
    _update(ids, "channel_id = %s", [channel], "true")


def still_queued(ids: Collection[int]) -> set[int]:
    return set(Delivery.objects.filter(pk__in=ids, status=Status.QUEUED).values_list("pk", flat=True))


def _update(ids: Collection[int], changes: str, parameters: list[str | int | None], condition: str) -> int:
    if not ids:
        return 0
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE delivery_delivery SET {changes} WHERE id IN ({bulk.listed(ids)}) AND {condition}",
            parameters,
        )
        return int(cursor.rowcount)
