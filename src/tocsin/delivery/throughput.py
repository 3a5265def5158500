"""Running totals of attempts, so that monitoring never has to count the ledger."""

import secrets
from collections import Counter
from collections.abc import Iterable

from django.db import connection

from tocsin.delivery.batches import Outcome
from tocsin.delivery.models import Status

# Senders that shared one row would queue for it at every commit.
_SLOT = secrets.randbelow(64)


def add(channel: int, outcomes: Iterable[Outcome]) -> None:
    if seen := Counter(outcome.status for outcome in outcomes):
        with connection.cursor() as cursor:
            cursor.execute(
                """INSERT INTO delivery_throughput AS old (channel_id, slot, sent, refused, retried)
                   VALUES (%s, %s, %s, %s, %s) ON CONFLICT (channel_id, slot) DO UPDATE
                   SET sent = old.sent + excluded.sent, refused = old.refused + excluded.refused,
                       retried = old.retried + excluded.retried""",
                [channel, _SLOT, seen[Status.SENT], seen[Status.FAILED], seen[Status.QUEUED]],
            )
