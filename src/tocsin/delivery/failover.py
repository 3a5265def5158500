"""Passing messages to another gateway of their medium, when their own is down or keeps failing them."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils import timezone

from tocsin import broker
from tocsin.database.turns import concurrent
from tocsin.delivery import health, leases, ledger
from tocsin.delivery.ledger import Entry
from tocsin.delivery.models import Batch
from tocsin.tailoring.routes import INTERCHANGEABLE, Route, Routes

# A gateway that works may still have no route to some numbers.
_ATTEMPTS_BEFORE_TRYING_ANOTHER = 2


def is_due(batch: Batch) -> bool:
    has_failed = batch.attempt >= _ATTEMPTS_BEFORE_TRYING_ANOTHER and not batch.just_passed
    return has_failed or batch.channel_id in health.down()


def pass_on(batch: Batch, entries: Sequence[Entry], medium: str, owner: str) -> list[Entry]:
    """Takes off the batch those of the entries for which another gateway is up, and returns the others."""
    plan = batch.plan
    if medium not in INTERCHANGEABLE or (plan.notice and plan.notice.channel_id):  # A test is of its channel.
        return list(entries)
    routes, down = Routes(plan.alert.agency if plan.alert else None), health.down()
    shares: dict[int | None, list[Entry]] = defaultdict(list)
    for entry in entries:
        shares[_next(routes.for_address(medium, entry[1]), batch.channel_id, down)].append(entry)
    kept = shares.pop(None, [])
    if shares:
        _move(batch, {channel: share for channel, share in shares.items() if channel}, owner)
    return kept


def _next(able: list[Route], own: int, down: set[int]) -> int | None:
    """The first after its own that is up, going round, so that each gets its turn."""
    ring = [route.channel for route in able if route.permitted or not able[0].permitted]
    start = ring.index(own) if own in ring else 0
    return next((one for one in ring[start:] + ring[:start] if one != own and one not in down), None)


@concurrent()
def _move(batch: Batch, shares: dict[int, list[Entry]], owner: str) -> None:
    moved = {entry[0] for share in shares.values() for entry in share}
    batch.entries = [entry for entry in batch.entries if entry[0] not in moved]
    if not leases.renew(Batch.objects.filter(pk=batch.pk), owner, entries=batch.entries):
        return  # Another worker has the batch now, and all that was in it.
    broker.call("send")
    for channel, share in shares.items():
        ledger.reroute([entry[0] for entry in share], channel)
        Batch.objects.create(
            plan_id=batch.plan_id,
            channel_id=channel,
            home_id=batch.home_id or batch.channel_id,
            just_passed=True,
            entries=share,
            priority=batch.priority,
            attempt=batch.attempt,
            due_at=timezone.now(),
            expires_at=batch.expires_at,
        )
