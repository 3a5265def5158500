"""Gateways' receipts, which name a message by the hub's id or by the gateway's own reference."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from tocsin.channels.base import Receipt
from tocsin.database.pieces import in_pieces
from tocsin.database.turns import concurrent
from tocsin.delivery import ledger, outside, redials
from tocsin.delivery.models import DeviceAnswer, EarlyReceipt, Reference, Status
from tocsin.directory import bulk

# No gateway holds a message for longer, and many use a reference again in time.
_REFERENCES_KEPT = timedelta(days=7)
_EARLY_KEPT = timedelta(minutes=10)
_PER_STATEMENT = 500
MOST_DEVICES = 10_000  # Whoever can publish can make up names, and must not be able to fill the disk.


@concurrent()
def record(receipts: Iterable[tuple[int, Receipt]]) -> None:
    """Each with its delivery's id."""
    alike = defaultdict(list)
    for delivery, receipt in receipts:
        alike[receipt].append(delivery)
    for receipt, ids in alike.items():
        # The receipt may come before the sender has recorded the send.
        ledger.advance(ids, _status(receipt), outside.text(receipt.detail), handed_over=True)
        if receipt.rings_again:
            redials.note(ids)
        for delivery in ids if receipt.device else ():
            if DeviceAnswer.objects.filter(delivery=delivery).count() < MOST_DEVICES:
                DeviceAnswer.objects.get_or_create(delivery_id=delivery, name=outside.name(receipt.device))


@concurrent()
def record_by_reference(channel: int, receipts: Sequence[tuple[str, Receipt]]) -> None:
    """One whose reference is not stored yet waits for it."""
    named = [(outside.name(reference), receipt) for reference, receipt in receipts]
    known = _deliveries(channel, [reference for reference, _ in named])
    record((known[reference], receipt) for reference, receipt in named if reference in known)
    EarlyReceipt.objects.bulk_create(
        EarlyReceipt(
            channel_id=channel,
            reference=reference,
            delivered=receipt.delivered,
            acknowledged=receipt.acknowledged,
            detail=outside.text(receipt.detail),
        )
        for reference, receipt in named
        if reference not in known
    )


def remember(channel: int, references: Sequence[tuple[str, int]]) -> None:
    """Stores what the gateway calls each delivery. A reference that is used again names the newer."""
    named = {outside.name(reference): delivery for reference, delivery in references}
    bulk.write(
        """INSERT INTO delivery_reference (channel_id, stored_at, reference, delivery_id)
        SELECT %s, %s, column1, column2 FROM ({values}) AS new WHERE true ON CONFLICT (channel_id, reference)
        DO UPDATE SET delivery_id = excluded.delivery_id, stored_at = excluded.stored_at""",
        named.items(),
        [channel, connection.ops.adapt_datetimefield_value(timezone.now())],
    )
    _match_early(channel, list(named))


def tidy() -> None:
    """Where two transactions run at once, a receipt and its reference can each miss the other."""
    waiting = EarlyReceipt.objects.all()
    for channel in set(waiting.values_list("channel", flat=True)):
        _match_early(channel, list(waiting.filter(channel=channel).values_list("reference", flat=True)))
    now = timezone.now()
    waiting.filter(heard_at__lt=now - _EARLY_KEPT).delete()
    oldest = list(Reference.objects.order_by("pk").values_list("pk", "stored_at")[:5000])
    Reference.objects.filter(pk__in=[pk for pk, at in oldest if at < now - _REFERENCES_KEPT]).delete()


def _match_early(channel: int, references: list[str]) -> None:
    waiting = EarlyReceipt.objects.filter(channel=channel)
    if not references or not waiting.exists():
        return
    for some in in_pieces(references, _PER_STATEMENT):
        early = list(waiting.filter(reference__in=some))
        known = _deliveries(channel, [one.reference for one in early])
        if matched := [one for one in early if one.reference in known]:
            record((known[e.reference], Receipt(e.delivered, e.detail, e.acknowledged)) for e in matched)
            waiting.filter(pk__in=[one.pk for one in matched]).delete()


def _deliveries(channel: int, references: list[str]) -> dict[str, int]:
    stored = Reference.objects.filter(channel=channel, reference__in=references)
    return dict(stored.values_list("reference", "delivery"))


def _status(receipt: Receipt) -> Status:
    if receipt.acknowledged:
        return Status.ACKNOWLEDGED
    return Status.DELIVERED if receipt.delivered else Status.FAILED
