"""Keeping the times at which each channel took a plan's messages."""

from django.db import connection
from django.utils import timezone

from tocsin.delivery.models import Batch


def note(batch: Batch, delivery: int) -> None:
    """For some messages of the batch that were just sent, given one of them. Reminders do not count."""
    now = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(
            """INSERT INTO delivery_dispatch (plan_id, channel_id, first_at, last_at)
                SELECT plan_id, %s, %s, %s FROM delivery_delivery WHERE id = %s AND reminder = 0
                ON CONFLICT (plan_id, channel_id) DO UPDATE SET last_at = excluded.last_at""",
            [batch.channel_id, now, now, delivery],
        )
