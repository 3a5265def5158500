"""Reading the ledger into the answers: sends, receipts, key presses and devices."""

from datetime import timedelta

from django.db import transaction
from django.db.models import F, OuterRef, QuerySet, Subquery
from django.utils import timezone

from tocsin.alerts.models import Alert
from tocsin.channels.base import Medium
from tocsin.delivery.models import GONE_OUT, Delivery, DeviceAnswer, Status
from tocsin.directory.models import URL_MEDIA, Channel
from tocsin.villages import answering, turns
from tocsin.villages.models import Answer, Device, Means, Message

_LATE_RECEIPTS = timedelta(hours=24)
_PER_TRANSACTION = 100


def recent() -> QuerySet[Answer]:
    return Answer.objects.filter(
        alert__in=Alert.objects.filter(expires_at__gt=timezone.now() - _LATE_RECEIPTS)
    )


def catch_up(answers: QuerySet[Answer]) -> None:
    current = answers.exclude(sequels__is_news=False)
    changed = Message.objects.filter(answer__in=current).exclude(status=F("delivery__status"))
    for some in turns.of(sorted(set(changed.values_list("answer", flat=True))), _PER_TRANSACTION):
        with transaction.atomic():
            for pk in some:
                _read_ledger(answering.locked(pk))
    _read_devices(current)


def _read_ledger(answer: Answer) -> None:
    news = answer.messages.exclude(status=F("delivery__status")).select_related("delivery")
    for message in news.order_by("delivery__changed_at"):
        delivery = message.delivery
        Message.objects.filter(pk=message.pk).update(status=delivery.status)
        if message.errand or delivery.status not in GONE_OUT:
            continue
        at = delivery.changed_at or timezone.now()
        answer.sent_at = answer.sent_at or at
        if delivery.status != Status.SENT:
            answer.delivered_at = answer.delivered_at or at
        if delivery.status == Status.ACKNOWLEDGED:
            answering.acknowledge(answer, _means(delivery), message.reader, at)
    last_tried = set(answer.messages.filter(step=answer.step).values_list("status", flat=True))
    if answer.due_at and last_tried and last_tried <= answering.LOST:  # There is nothing to wait for.
        answer.due_at = min(answer.due_at, timezone.now())
    answering.save(answer)


def _means(delivery: Delivery) -> Means:
    if delivery.medium in URL_MEDIA:
        return Means.DEVICE
    return Means.KEY if delivery.medium == Medium.VOICE else Means.PAGE


def _read_devices(answers: QuerySet[Answer]) -> None:
    """By way of the channel's name, since the ledger can be searched quickly only by address."""
    silent = answers.filter(acknowledged_at=None, village__devices__isnull=False)
    for alert in Alert.objects.filter(pk__in=silent.values("alert")):
        aired = Delivery.objects.filter(plan__alert=alert, address__in=Channel.objects.values("name"))
        village = Device.objects.filter(name=OuterRef("name")).values("village")
        heard = DeviceAnswer.objects.filter(delivery__in=aired).annotate(village=Subquery(village))
        waiting = dict(silent.filter(alert=alert).values_list("village", "pk"))
        for one in heard.order_by("at"):
            if pk := waiting.pop(one.village, None):
                with transaction.atomic():
                    answer = answering.locked(pk)
                    answer.delivered_at = answer.delivered_at or one.at
                    answering.acknowledge(answer, Means.DEVICE, one.name, one.at)
