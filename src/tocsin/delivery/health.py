"""How each channel is doing, and trying one out."""

import uuid
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import models, transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import lifecycle, notices
from tocsin.alerts.models import Notice
from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.delivery.batches import Outcome
from tocsin.delivery.models import Batch, ChannelHealth, Delivery, Status
from tocsin.directory import addresses, channels
from tocsin.directory.models import Channel, Hub

ATTEND_EVERY_SECONDS = 5
_UNATTENDED_AFTER = timedelta(seconds=3 * ATTEND_EVERY_SECONDS)
_TEST_LIFE = timedelta(minutes=1)


class Condition(models.TextChoices):
    OFF = "off", _("Turned off")
    UNATTENDED = "unattended", _("No worker")
    FAILING = "failing", _("Failing")
    UNTRIED = "untried", _("Not used yet")
    WORKING = "working", _("Working")


@dataclass(frozen=True)
class Report:
    channel: Channel
    condition: Condition
    worked_at: datetime | None
    cause: str  # Of the last failure, while it is failing.
    waiting_since: datetime | None  # When the oldest message that is still to go fell due.


def reports() -> list[Report]:
    seen = ChannelHealth.objects.in_bulk()
    due = (
        Batch.objects.filter(due_at__lte=timezone.now()).values_list("channel").annotate(models.Min("due_at"))
    )
    waiting = dict(due)
    found = []
    for channel in Channel.objects.order_by("pk"):
        health = seen.get(channel.pk) or ChannelHealth()
        condition = _condition(channel, health)
        cause = health.cause if condition is Condition.FAILING else ""
        found.append(Report(channel, condition, health.worked_at, cause, waiting.get(channel.pk)))
    return found


def attend(channel_ids: Collection[int]) -> None:
    with transaction.atomic():
        for pk in channel_ids:
            _note(pk, attended_at=timezone.now())


def note_outcomes(channel: int, outcomes: Iterable[Outcome]) -> None:
    """A refusal is about one address, and says nothing against the channel."""
    kinds = {outcome.status: outcome for outcome in set(outcomes)}
    if Status.SENT in kinds:
        _note(channel, worked_at=timezone.now(), cause="")
    elif Status.QUEUED in kinds:
        _note(channel, failed_at=timezone.now(), cause=kinds[Status.QUEUED].detail)


@transaction.atomic
def send_test(channel: Channel, address: str, *, actor: str) -> Notice:
    """Queues a message that says it is a test. A channel to another system needs no address."""
    medium, hub = channels.load(channel).medium, Hub.get()
    to = channel.name if medium is Medium.CAP else addresses.normalise(medium, address, hub.country)
    log.record(actor, "channel.tested", f"channel:{channel.name}")
    text = f"This is a test of the channel {channel.name} at {hub.name}. There is no danger."
    return notices.send([to], "TEST", text, life=_TEST_LIFE, channel=channel)


def test_result(notice: Notice) -> Delivery | None:
    """None until the worker has taken the test up."""
    return Delivery.objects.filter(plan__notice=notice).first()


def test_cap(notice: Notice) -> bytes:
    """What another system gets as a test: a signed message of status Test, with no info."""
    message = cap.Alert(
        identifier=str(uuid.uuid5(uuid.NAMESPACE_URL, f"{Hub.get().url}/{notice.pk}")),
        sender=Hub.get().url,
        sent=notice.created_at.replace(microsecond=0),
        status=cap.Status.TEST,
        msg_type=cap.MsgType.ALERT,
        scope=cap.Scope.PUBLIC,
        note=notice.text,
    )
    return lifecycle.signed(message)


def _note(channel: int, **facts: object) -> None:
    if not ChannelHealth.objects.filter(pk=channel).update(**facts):
        ChannelHealth.objects.create(channel_id=channel, **facts)


def _condition(channel: Channel, health: ChannelHealth) -> Condition:
    if not channel.enabled:
        return Condition.OFF
    if not health.attended_at or timezone.now() - health.attended_at > _UNATTENDED_AFTER:
        return Condition.UNATTENDED
    if health.cause:
        return Condition.FAILING
    return Condition.WORKING if health.worked_at else Condition.UNTRIED
