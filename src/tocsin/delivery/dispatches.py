"""Keeping the times at which each channel took a plan's messages."""

from django.db import connection
from django.utils import timezone

from tocsin.delivery.models import Batch


def note(batch: Batch, delivery: int) -> None:
    """For some messages of the batch that were just sent, given one of them. Reminders do not count."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    first_send = f"FROM delivery_delivery WHERE id = {delivery:d} AND reminder = 0"
    row = f"""SELECT id FROM delivery_dispatch
        WHERE channel_id = {batch.channel_id:d} AND plan_id = (SELECT plan_id {first_send})"""
    # All of a channel's senders share the row. One that finds it locked leaves it to the one that is writing.
    unlocked = "FOR UPDATE SKIP LOCKED" if connection.features.has_select_for_update_skip_locked else ""
    with connection.cursor() as cursor:
        cursor.execute(f"UPDATE delivery_dispatch SET last_at = %s WHERE id IN ({row} {unlocked})", [now])
        if not cursor.rowcount:
            cursor.execute(
                f"""INSERT INTO delivery_dispatch (plan_id, channel_id, first_at, last_at)
                    SELECT plan_id, %s, %s, %s {first_send} AND NOT EXISTS ({row}) ON CONFLICT DO NOTHING""",
                [batch.channel_id, now, now],
            )
