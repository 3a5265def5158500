"""How each channel is doing."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.database.turns import concurrent
from tocsin.delivery.batches import Outcome
from tocsin.delivery.models import Batch, ChannelHealth, Status
from tocsin.directory.models import Channel

UNUSABLE = "Its kind is not installed, or its stored settings cannot be read."
ATTEND_EVERY_SECONDS = 5
_UNATTENDED_AFTER = timedelta(seconds=3 * ATTEND_EVERY_SECONDS)
_RECENT = timedelta(seconds=1)
# A gateway that failed a message is spared for this long, if another can do its work.
_REST = timedelta(seconds=30)
# A probe cannot see every fault, so it overrules failed messages only once they are this old.
_FORGOTTEN_AFTER = timedelta(minutes=5)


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
    probed_at: datetime | None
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
        found.append(
            Report(channel, condition, health.worked_at, health.probed_at, cause, waiting.get(channel.pk))
        )
    return found


def attend(channel_ids: Collection[int]) -> None:
    for pk in channel_ids:
        with concurrent():
            _note(pk, attended_at=timezone.now())


def note_outcomes(channel: int, outcomes: Iterable[Outcome]) -> None:
    """A refusal is about one address, and says nothing against the channel."""
    distinct = set(outcomes)
    failures = sorted((o for o in distinct if o.status is Status.QUEUED), key=lambda o: o.address_at_fault)
    if any(outcome.status is Status.SENT for outcome in distinct):
        well: dict[str, object] = {"cause": "", "down_since": None, "fails_probe": False}
        # All of a channel's senders share this row, and would queue for it at every commit.
        if not ChannelHealth.objects.filter(
            pk=channel, worked_at__gt=timezone.now() - _RECENT, **well
        ).exists():
            _note(channel, worked_at=timezone.now(), **well)
    elif failures and failures[0].address_at_fault:
        _note(channel, cause=failures[0].detail)
    elif failures:
        _note_failure(channel, failures[0].detail)


@concurrent()
def note_probe(channel: int, fault: str) -> None:
    if fault:
        _note_failure(channel, fault, fails_probe=True)
        return
    _note(channel, probed_at=timezone.now())
    is_over = Q(fails_probe=True) | Q(failed_at__lt=timezone.now() - _FORGOTTEN_AFTER)
    mended = ChannelHealth.objects.filter(is_over, pk=channel, down_since__isnull=False)
    mended.update(cause="", down_since=None, fails_probe=False)


def is_in_doubt(channel: int) -> bool:
    return ChannelHealth.objects.filter(pk=channel, down_since__isnull=False).exists()


def down() -> set[int]:
    """The channels that are not worth trying while another can do their work."""
    has_failed = Q(down_since__isnull=False, failed_at__gt=timezone.now() - _REST)
    return set(ChannelHealth.objects.filter(has_failed | Q(fails_probe=True)).values_list("pk", flat=True))


def _note_failure(channel: int, cause: str, **facts: object) -> None:
    now = timezone.now()
    _note(channel, failed_at=now, cause=cause, **facts)
    ChannelHealth.objects.filter(pk=channel, down_since=None).update(down_since=now)


def _note(channel: int, **facts: object) -> None:
    if not (row := ChannelHealth.objects.filter(pk=channel)).update(**facts):
        ChannelHealth.objects.bulk_create([ChannelHealth(channel_id=channel)], ignore_conflicts=True)
        row.update(**facts)


def _condition(channel: Channel, health: ChannelHealth) -> Condition:
    if not channel.enabled:
        return Condition.OFF
    if not health.attended_at or timezone.now() - health.attended_at > _UNATTENDED_AFTER:
        return Condition.UNATTENDED
    if health.cause:
        return Condition.FAILING
    return Condition.WORKING if health.worked_at or health.probed_at else Condition.UNTRIED
