"""Taking a subscriber's addresses out of every record. What was sent is still counted."""

from django.db import transaction
from django.db.models import CharField, Value
from django.db.models.functions import Cast, Concat, Replace

from tocsin.alerts.models import Notice
from tocsin.audit import log
from tocsin.database.pieces import in_pieces
from tocsin.delivery import archive, ledger
from tocsin.delivery.models import ArchivePage, Batch, Delivery, Incoming, Status
from tocsin.directory import stops
from tocsin.directory.models import Address, Recipient
from tocsin.drills.models import Report, Score
from tocsin.field.models import Probe, Result
from tocsin.signup import holdings, subscribers
from tocsin.signup.models import Request, Subscriber
from tocsin.villages.models import Answer, Event, Message

_NAMELESS = Concat(Value(stops.ERASED), Cast("pk", CharField()))
_NOBODY = "(erased)"
_AT_ONCE = 500


def erase(subscriber: Subscriber) -> None:
    addresses = subscribers.addresses_of(subscriber)
    # The ledger is searched before the write lock is taken, and then only for what has come since.
    newest = Delivery.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    last_page = ArchivePage.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    found = list(holdings.deliveries(addresses).values_list("pk", flat=True))
    archived_plans = {delivery.plan_id for delivery in archive.sent_to(addresses)}
    with transaction.atomic():
        archive.erase(addresses, plan__in=archived_plans)
        archive.erase(addresses, pk__gt=last_page)
        since = Delivery.objects.filter(pk__gt=newest, address__in=addresses, plan__alert__isnull=False)
        found += since.values_list("pk", flat=True)
        for some in in_pieces(found, _AT_ONCE):
            _erase_deliveries(some)
        _erase_answers(addresses)
        Probe.objects.filter(address__in=addresses).delete()
        Incoming.objects.filter(address__in=addresses).delete()
        Request.objects.filter(address__in=addresses).delete()
        _unlist(subscriber.address)
        if subscriber.recipient:
            _remove(subscriber.recipient)
        Subscriber.objects.filter(pk=subscriber.pk).delete()


def _erase_deliveries(ids: list[int]) -> None:
    rows = Delivery.objects.filter(pk__in=ids)
    for delivery in rows.filter(status=Status.QUEUED):
        _unqueue(delivery)
    for delivery in rows.filter(plan__notice__isnull=False):
        for notice in Notice.objects.filter(plan=delivery.plan_id):
            notice.addresses = [one for one in notice.addresses if one != delivery.address]
            notice.save(update_fields=["addresses"])
    rows.update(address=_NAMELESS, recipient=None, detail="")


def _unqueue(delivery: Delivery) -> None:
    ledger.advance([delivery.pk], Status.SKIPPED)
    for batch in Batch.objects.filter(plan=delivery.plan_id, entries__icontains=f"[{delivery.pk},"):
        batch.entries = [entry for entry in batch.entries if entry[0] != delivery.pk]
        batch.save(update_fields=["entries"])


def _erase_answers(addresses: list[str]) -> None:
    """That a village answered stays on record, but not who spoke or in what words."""
    messages = Message.objects.filter(address__in=addresses)
    for message in messages.exclude(reader=""):
        names = (message.reader, f"{message.reader} ({message.carrier})")
        events = Event.objects.filter(answer=message.answer_id)
        events.filter(who__in=names).update(who="", detail="")
        events.filter(kind=Event.Kind.CHASED).update(
            detail=Replace("detail", Value(message.reader), Value(_NOBODY))
        )
        Answer.objects.filter(pk=message.answer_id, acknowledged_by__in=names).update(acknowledged_by="")
    messages.update(address=stops.ERASED, reader="")


def _unlist(address: str) -> None:
    """The centre's own file still has the address, and importing it again must not bring warnings back."""
    if not (listed := list(subscribers.listed_at(address))):
        return
    stops.add(address)
    Address.objects.filter(value=address, recipient__in=listed).delete()
    for recipient in listed:
        if len(listed) == 1 and not recipient.addresses.exists():
            _remove(recipient)
        else:
            log.record(
                subscribers.ACTOR, "recipient.changed", f"recipient:{recipient.code}", "an address erased"
            )


def _remove(recipient: Recipient) -> None:
    """A responder's name and home are copied into records that are meant to outlast them."""
    for model in (Answer, Result, Score):
        model.objects.filter(key=f"responder:{recipient.pk}").update(name=_NOBODY, lat=None, lon=None)
    Report.objects.filter(recipient=recipient, name=str(recipient)).update(name=_NOBODY)
    recipient.field_reports.filter(village=None).update(lat=None, lon=None)
    recipient.field_reports.update(sender=_NOBODY, text="")
    log.record(subscribers.ACTOR, "recipient.erased", f"recipient:{recipient.code}")
    recipient.delete()
