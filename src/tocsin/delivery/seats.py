"""Which senders may run a channel. One that keeps state or has a rate has only so many seats."""

import math
import time
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from django.db.models import Q

from tocsin.channels.base import Channel, Medium
from tocsin.database.turns import concurrent
from tocsin.delivery import leases
from tocsin.delivery.models import Seat, Sender

# One process keeps this rate with ease. A higher one is divided among several.
PER_SECOND_A_SEAT = 1000
# A sender that has its share leaves an empty seat to the others for this long.
_DEFERENCE_SECONDS = 2.5


class Bench(NamedTuple):
    seats: int
    is_busy: bool  # Busy channels are spread evenly. The others stay where they are, with all they remember.


def bench_of(channel: Channel[Any]) -> Bench | None:
    """None if every sender may run it."""
    is_busy = channel.medium is not Medium.CAP
    if not channel.is_stateless:
        return Bench(1, is_busy)
    if per_second := channel.settings.per_second:
        return Bench(math.ceil(per_second / PER_SECOND_A_SEAT), is_busy)
    return None


class Seating:
    """One sender's seats."""

    def __init__(self) -> None:
        self._owner = leases.new_owner()
        self._renewed = -math.inf
        self._leaving: set[int] = set()
        self._empty_since: dict[int, float] = {}

    @concurrent()
    def review(self, benches: Mapping[int, Bench], running: Collection[int]) -> dict[int, int]:
        """The channels that this sender is to run, each with how many senders share it.

        A seat is given up only once its channel is no longer `running` here, so that two never overlap.
        """
        self._renew()
        ours = dict(Seat.objects.filter(owner=self._owner).values_list("channel", "number"))
        self._leaving &= ours.keys()
        self._leaving |= {
            pk for pk, number in ours.items() if pk not in benches or number >= benches[pk].seats
        }
        kept, share = ours.keys() - self._leaving, self._fair_share(benches)
        busy = sorted(pk for pk in kept if benches[pk].is_busy)
        self._leaving.update(busy[share:])
        if left := self._leaving.difference(running):
            leases.give_up(Seat.objects.filter(channel__in=left), self._owner)
        self._take_empty({pk: benches[pk] for pk in benches.keys() - ours.keys()}, room=share - len(busy))
        seated = list(
            Seat.objects.filter(leases.held() | Q(owner=self._owner)).values_list("channel", "owner")
        )
        sharers = Counter(pk for pk, _ in seated)
        return {pk: sharers[pk] for pk, owner in seated if owner == self._owner and pk not in self._leaving}

    @concurrent()
    def leave(self) -> None:
        Sender.objects.filter(owner=self._owner).delete()
        leases.give_up(Seat.objects.all(), self._owner)

    def _renew(self) -> None:
        if (now := time.monotonic()) - self._renewed < leases.RENEW_EVERY_SECONDS:
            return
        leases.renew(Seat.objects.all(), self._owner)
        if not leases.renew(Sender.objects.all(), self._owner):
            Sender.objects.filter(leases.free()).delete()
            Sender.objects.create(owner=self._owner, lease_ends_at=leases.from_now())
        self._renewed = now

    def _fair_share(self, benches: Mapping[int, Bench]) -> int:
        senders = Sender.objects.filter(leases.held()).count() or 1
        return math.ceil(
            sum(min(bench.seats, senders) for bench in benches.values() if bench.is_busy) / senders
        )

    def _take_empty(self, benches: Mapping[int, Bench], room: int) -> None:
        taken = set(Seat.objects.filter(leases.held()).values_list("channel", "number"))
        now, before, self._empty_since = time.monotonic(), self._empty_since, {}
        for pk, bench in sorted(benches.items()):
            empty = next((number for number in range(bench.seats) if (pk, number) not in taken), None)
            if empty is None:
                continue
            if bench.is_busy and room <= 0:
                if any(channel == pk for channel, _ in taken):
                    continue
                self._empty_since[pk] = before.get(pk, now)
                if now - self._empty_since[pk] < _DEFERENCE_SECONDS:
                    continue
            Seat.objects.bulk_create([Seat(channel_id=pk, number=empty)], ignore_conflicts=True)
            if leases.take(Seat.objects.filter(channel=pk, number=empty), self._owner) and bench.is_busy:
                room -= 1
