"""The queue: batches of messages that are claimed, sent, settled and, where need be, tried again."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.db import connection
from django.db.models import Q, QuerySet
from django.utils import timezone
from pydantic_core import to_json

from tocsin import broker
from tocsin.alerts import corrections
from tocsin.alerts.lifecycle import ENDED
from tocsin.alerts.models import Alert, State
from tocsin.database import outages
from tocsin.database.prepared import Rows, prepared
from tocsin.database.turns import concurrent
from tocsin.delivery import dispatches, leases, ledger
from tocsin.delivery.ledger import Entry
from tocsin.delivery.models import Batch, Plan, Status
from tocsin.directory import bulk, stops
from tocsin.directory.models import Address

SIZE = 1000
LONGEST_WAIT = timedelta(seconds=60)
EXPIRED = "The alert expired first."


class Outcome(NamedTuple):
    """What came of one attempt. Queued means that it is to be tried again."""

    status: Status
    detail: str = ""
    maybe_sent: bool = False
    address_at_fault: bool = False
    address_is_gone: bool = False
    rings_again: bool = False


SENT = Outcome(Status.SENT, maybe_sent=True)


def back_off(attempt: int) -> timedelta:
    """1, 2, 4... seconds after the first, second, third failure, and never more than a minute."""
    return min(timedelta(seconds=2 ** min(attempt, 10)), LONGEST_WAIT)


def claim(channel: int, owner: str, *, above: int = -1, in_hand: Collection[int] = ()) -> Batch | None:
    """The most urgent batch that is due, provided that its priority is above the given one."""
    is_after_outage = outages.has_just_ended()
    if not _any_due(channel, above, timezone.now(), is_after_outage):
        return None
    behind = _behind_an_original(channel)
    with concurrent():
        if not (first := _first_ready(channel, above, timezone.now(), is_after_outage, [*in_hand], behind)):
            return None
        _take(batch := Batch.objects.select_related("plan").get(pk=first[0][0]), owner)
    # A correction ends its original and then looks for leases. With the reverse here, one sees the other.
    if not going_on([batch.pk], owner):
        put_back(Batch.objects.filter(pk=batch.pk), owner)
        return None
    return batch


def going_on(batches: list[int], owner: str) -> set[int]:
    """Those that are still the owner's, and may still be sent."""
    return {pk for (pk,) in _going_on(batches, owner, timezone.now())} if batches else set()


@concurrent()
def put_back(batches: QuerySet[Batch], owner: str) -> None:
    leases.give_up(batches, owner)


@concurrent()
def settle(batch: Batch, outcomes: Iterable[tuple[Entry, Outcome]], owner: str) -> None:
    """Records what happened and, if the batch is still ours, takes those entries off it."""
    alike = defaultdict(list)
    for entry, outcome in outcomes:
        alike[outcome].append(entry)
    settled = {entry[0] for entries in alike.values() for entry in entries}
    batch.entries = [entry for entry in batch.entries if entry[0] not in settled]
    row = Batch.objects.filter(pk=batch.pk)
    is_ours = leases.renew(row, owner, entries=batch.entries)  # A batch is always locked before its messages.
    for outcome, entries in alike.items():
        _record(_ids(entries), outcome)
        if outcome.status is Status.SENT:
            dispatches.note(batch, entries[0][0])
        if outcome.address_is_gone:
            Address.objects.filter(value__in=[entry[1] for entry in entries]).delete()
    if not is_ours:
        return
    again: dict[int, list[Entry]] = defaultdict(list)
    for outcome, entries in alike.items():
        if outcome.status is Status.QUEUED:
            # Numbers on a dead route wait behind everything else, or retrying them would fill the channel.
            again[0 if outcome.address_at_fault else batch.priority] += entries
    for priority, entries in again.items():
        _retry(batch, entries, priority)
    if not batch.entries:
        row.delete()


def enqueue(
    plan: Plan, channel: int, entries: Sequence[Entry], *, priority: int, expires_at: datetime
) -> Batch:
    broker.call("send")
    return Batch.objects.create(
        plan=plan,
        channel_id=channel,
        entries=entries,
        priority=priority,
        due_at=timezone.now(),
        expires_at=expires_at,
    )


def enqueue_all(
    plan: Plan, channel: int, entries: Sequence[Entry], *, priority: int, expires_at: datetime
) -> None:
    """In as many batches as it takes."""
    broker.call("send")
    moments = map(connection.ops.adapt_datetimefield_value, (timezone.now(), expires_at))
    bulk.write(
        """INSERT INTO delivery_batch
            (plan_id, channel_id, priority, due_at, expires_at, owner, just_passed, attempt, entries)
        SELECT %s, %s, %s, %s, %s, '', false, 0, column1 FROM ({values}) AS new""",
        ([to_json(entries[start : start + SIZE]).decode()] for start in range(0, len(entries), SIZE)),
        [plan.pk, channel, priority, *moments],
    )


def close_stopped() -> None:
    """Ends those that must not be sent and that no worker holds."""
    for (pk,) in _to_close(timezone.now(), outages.has_just_ended()):
        with concurrent():
            if batch := _unlocked(Batch.objects.filter(leases.free(), pk=pk)).first():
                _close(batch)


@concurrent()
def doubt(batch: Batch) -> None:
    """A worker had these in hand and has not reported, so any of them may have gone out."""
    ledger.hand_over(_ids(batch.entries))


def _stopped(now: datetime) -> Q:
    """The batches that must not be sent: the one check for first sends and retries alike."""
    return Q(plan__alert__state__in=ENDED) | Q(expires_at__lte=now) | Q(channel__enabled=False)


def _due(channel: int, above: int, now: datetime, is_after_outage: bool) -> QuerySet[Batch]:
    free = leases.free_at(now, is_after_outage)
    return Batch.objects.filter(free, channel=channel, priority__gt=above, due_at__lte=now)


@prepared
def _any_due(channel: int, above: int, now: datetime, is_after_outage: bool) -> Rows:
    return _due(channel, above, now, is_after_outage).values_list("pk")[:1]


@prepared
def _first_ready(
    channel: int, above: int, now: datetime, is_after_outage: bool, in_hand: list[int], behind: list[int]
) -> Rows:
    due = _due(channel, above, now, is_after_outage)
    ready = due.exclude(_stopped(now)).exclude(pk__in=in_hand).exclude(plan__pk__in=behind)
    return _unlocked(ready).order_by("-priority", "pk").values_list("pk")[:1]


@prepared
def _going_on(batches: list[int], owner: str, now: datetime) -> Rows:
    return Batch.objects.filter(pk__in=batches, owner=owner).exclude(_stopped(now)).values_list("pk")


@prepared
def _to_close(now: datetime, is_after_outage: bool) -> Rows:
    return Batch.objects.filter(_stopped(now), leases.free_at(now, is_after_outage)).values_list("pk")


@prepared
def _ended_in_hand(channel: int, now: datetime) -> Rows:
    held = Batch.objects.filter(leases.held(now), Q(channel=channel) | Q(home=channel))
    return held.filter(plan__alert__state__in=ENDED).values_list("plan__alert")


def _unlocked(batches: QuerySet[Batch]) -> QuerySet[Batch]:
    """Locks those that it reads, and passes over any that another worker is reading or writing."""
    return batches.select_for_update(skip_locked=True, of=["self"])


def _take(batch: Batch, owner: str) -> None:
    Batch.objects.filter(pk=batch.pk).update(owner=owner, lease_ends_at=leases.from_now())
    if batch.owner:
        doubt(batch)
    if batch.owner or batch.attempt:
        queued = ledger.still_queued(_ids(batch.entries))  # A receipt may have settled some.
        batch.entries = [entry for entry in batch.entries if entry[0] in queued]
    if batch.plan.alert_id:
        _skip_stopped_addresses(batch)


def _skip_stopped_addresses(batch: Batch) -> None:
    """A STOP may have come since the batch was planned."""
    is_stopped = stops.checker([entry[1] for entry in batch.entries])
    if ids := {entry[0] for entry in batch.entries if is_stopped(entry[1])}:
        ledger.advance(ids, Status.SKIPPED, stops.STOPPED)
        batch.entries = [entry for entry in batch.entries if entry[0] not in ids]


def _behind_an_original(channel: int) -> list[int]:
    """The plans that must wait, lest a correction overtake a message that is still on its way out."""
    if not (ended := [pk for (pk,) in _ended_in_hand(channel, timezone.now())]):
        return []
    successors = corrections.successors(Alert.objects.filter(pk__in=ended))
    return [alert.plan.pk for alert in successors if hasattr(alert, "plan")]


def _record(ids: list[int], outcome: Outcome) -> None:
    if outcome.status is not Status.QUEUED:
        ledger.advance(ids, outcome.status, outcome.detail, handed_over=outcome.maybe_sent)
        return
    ledger.note_attempt(ids, outcome.detail)
    if outcome.maybe_sent:
        ledger.hand_over(ids)


def _retry(batch: Batch, entries: list[Entry], priority: int) -> None:
    Batch.objects.create(
        plan_id=batch.plan_id,
        channel_id=batch.channel_id,
        home_id=batch.home_id,
        entries=entries,
        priority=priority,
        attempt=batch.attempt + 1,
        due_at=timezone.now() + back_off(batch.attempt),
        expires_at=batch.expires_at,
    )


def _close(batch: Batch) -> None:
    if batch.owner:
        doubt(batch)
    ids, alert = _ids(batch.entries), batch.plan.alert
    if alert and alert.state in (State.SUPERSEDED, State.CANCELLED):
        ledger.advance(ids, Status.SKIPPED, f"The alert was {alert.state} first.")
    elif not batch.channel.enabled:
        ledger.advance(ids, Status.SKIPPED, "The channel was turned off.")
    elif batch.attempt:
        ledger.advance(ledger.still_queued(ids), Status.FAILED)  # The last attempt's cause stays.
    else:
        ledger.advance(ids, Status.SKIPPED, EXPIRED)
    batch.delete()


def _ids(entries: Iterable[Entry]) -> list[int]:
    return [entry[0] for entry in entries]
