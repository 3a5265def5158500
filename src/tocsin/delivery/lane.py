"""One channel's sending. Lanes share nothing but the ledger, so a slow one delays no other."""

import asyncio
import logging
import time
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any, TypeVar

from tocsin import broker
from tocsin.channels.base import Channel, Gone, Medium, Refused, TryAddressAgain, TryAgain, Unanswered
from tocsin.database.turns import concurrent
from tocsin.delivery import (
    batches,
    failover,
    health,
    inlining,
    leases,
    outside,
    receipts,
    redials,
    throughput,
    watching,
)
from tocsin.delivery.batches import Outcome
from tocsin.delivery.ears import LedgerEars
from tocsin.delivery.ledger import Entry
from tocsin.delivery.models import Batch, Status
from tocsin.delivery.parcel import Parcel

logger = logging.getLogger(__name__)
T = TypeVar("T")

# A send is recorded after it happens, so a crash repeats at most this many.
MOST_UNRECORDED = 1000
TICK_SECONDS = 0.1
# Below this many in hand, the next batch is fetched while they go out.
_RUNNING_LOW = 500
# After this many failures in a row the gateway is taken to be down, and is probed instead of flooded.
_FAILURES_WHEN_DOWN = 100
_PROBE_SECONDS = 1.0
_LISTEN_AGAIN_SECONDS = 5

_Reports = list[tuple[Parcel, list[tuple[Entry, Outcome]]]]


class Lane:
    def __init__(self, pk: int, name: str, channel: Channel[Any], database: Executor) -> None:
        self.sharers = 1  # How many senders divide the channel's rate among them.
        self._pk = pk
        self._name = name
        self._channel = channel
        self._inlined = inlining.asked_for(channel.settings)
        self._medium = channel.medium
        self._shows_references = channel.medium is Medium.CAP
        self._database = database
        self._owner = leases.new_owner()
        self._parcels: list[Parcel] = []  # Most urgent first.
        self._unrecorded = 0
        self._failures = 0
        self._turn = asyncio.Lock()
        self._next_turn = 0.0
        self._renewed = time.monotonic()
        self._held_until = 0.0  # After this, what is in hand may be another worker's, or cancelled.
        self._idle_seconds = broker.SWEEP_SECONDS if broker.url() else TICK_SECONDS
        self._work = asyncio.Event()
        self._wake = asyncio.Event()
        self._stopping = False

    def wake(self) -> None:
        self._wake.set()

    def hold_back(self, seconds: float) -> None:
        self._next_turn = time.monotonic() + seconds

    def stop(self) -> None:
        """Lets what is in flight finish, and puts the rest back in the queue."""
        self._stopping = True
        self._wake.set()

    async def run(self, *, until_idle: bool = False) -> None:
        ears = LedgerEars(self._pk, self._database)
        jobs = [
            self._listen(ears),
            *(self._send_forever() for _ in range(self._channel.settings.concurrency)),
        ]
        if self._channel.can_probe and not until_idle:
            jobs.append(watching.probe_forever(self._pk, self._channel, self._database))
        tasks = [asyncio.create_task(job) for job in jobs]
        try:
            while await self._tick() or not (self._stopping or until_idle):
                with suppress(TimeoutError):
                    await asyncio.wait_for(
                        self._wake.wait(), TICK_SECONDS if self._parcels else self._idle_seconds
                    )
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
            await self._channel.close()
            await ears.finish()

    async def _listen(self, ears: LedgerEars) -> None:
        while True:
            try:
                return await self._channel.listen(ears)
            except Exception:
                logger.exception("Channel %s broke while listening, and will listen again.", self._name)
                await asyncio.sleep(_LISTEN_AGAIN_SECONDS)

    async def _send_forever(self) -> None:
        per_second = self._channel.settings.per_second
        while True:
            if per_second:
                parcel = await self._paced(per_second)
            else:
                parcel = self._most_urgent() or await self._next_parcel()
            await self._send_one(parcel)
            if self._failures >= _FAILURES_WHEN_DOWN:
                await asyncio.sleep(_PROBE_SECONDS)

    async def _paced(self, per_second: float) -> Parcel:
        """Waits first and chooses after, so that what arrives meanwhile can still go first."""
        async with self._turn:
            await asyncio.sleep(self._next_turn - time.monotonic())
            parcel = await self._next_parcel()
            # A timer that fires late is made up for, but a pause does not earn a burst.
            self._next_turn = max(self._next_turn, time.monotonic() - 0.01) + self.sharers / per_second
            return parcel

    async def _next_parcel(self) -> Parcel:
        while (parcel := self._most_urgent()) is None:
            self._work.clear()
            await self._work.wait()
        return parcel

    def _most_urgent(self) -> Parcel | None:
        if self._unrecorded < MOST_UNRECORDED and not self._stopping and time.monotonic() < self._held_until:
            for parcel in self._parcels:
                if parcel.waiting and time.time() < parcel.expires_at:
                    return parcel
        return None

    async def _send_one(self, parcel: Parcel) -> None:
        entry = parcel.waiting.popleft()
        parcel.in_flight += 1
        self._unrecorded += 1
        try:
            message = parcel.message(entry)
            if self._inlined:
                message.cap = await inlining.filled(parcel.batch.plan_id, message.cap, self._inlined)
            reference = await self._channel.send(message)
            outcome, self._failures = batches.SENT, 0
            if reference:
                parcel.references.append((reference, entry[0]))
                if self._shows_references:  # There is one to an alert, and officers may need it.
                    outcome = outcome._replace(detail=outside.text(reference))
        except Unanswered as refusal:
            outcome = Outcome(Status.FAILED, str(refusal), rings_again=True)
        except Refused as refusal:
            outcome = Outcome(Status.FAILED, str(refusal), address_is_gone=isinstance(refusal, Gone))
        except TryAddressAgain as failure:
            outcome = Outcome(Status.QUEUED, str(failure), failure.maybe_sent, address_at_fault=True)
        except TryAgain as failure:
            outcome = self._failed(str(failure), maybe_sent=failure.maybe_sent)
        except Exception as error:
            if not self._failures:
                logger.exception("Channel %s broke on a message.", self._name)
            outcome = self._failed(f"The channel broke with {type(error).__name__}.", maybe_sent=True)
        parcel.in_flight -= 1
        parcel.outcomes.append((entry, outcome))
        if len(parcel.waiting) == _RUNNING_LOW or not (parcel.waiting or parcel.in_flight):
            self._wake.set()

    def _failed(self, cause: str, *, maybe_sent: bool) -> Outcome:
        if not self._failures:
            logger.warning("Channel %s is failing and will keep trying. %s", self._name, cause)
        self._failures += 1
        return Outcome(Status.QUEUED, cause, maybe_sent)

    async def _tick(self) -> bool:
        """Records outcomes, drops what must stop, and claims more. True while anything is in hand."""
        self._wake.clear()
        if self._parcels:
            is_working = any(outcome is batches.SENT for one in self._parcels for _, outcome in one.outcomes)
            await self._report()
            if not is_working:
                await self._pass_on_if_down()
        if not self._stopping and (parcel := await self._in_database(self._claim, self._priority_to_beat())):
            self._held_until = self._renewed + leases.LEASE.total_seconds()
            self._parcels = sorted([*self._parcels, parcel], key=lambda p: -p.batch.priority)
            self._work.set()
            if self._priority_to_beat() < parcel.batch.priority:  # There is room for another like it.
                self._wake.set()
        return bool(self._parcels)

    async def _report(self) -> None:
        reports: _Reports = [(parcel, parcel.outcomes) for parcel in self._parcels]
        references = [reference for parcel in self._parcels for reference in parcel.references]
        for parcel in self._parcels:
            parcel.outcomes, parcel.references = [], []
        for parcel in await self._in_database(self._settle, reports, references):
            parcel.waiting.clear()
        self._held_until = self._renewed + leases.LEASE.total_seconds()
        self._unrecorded -= sum(len(outcomes) for _, outcomes in reports)
        self._work.set()
        for parcel in list(self._parcels):
            if (self._stopping or not parcel.waiting) and not parcel.in_flight and not parcel.outcomes:
                self._parcels.remove(parcel)
                if parcel.batch.entries:
                    await self._in_database(self._put_back, parcel.batch)

    async def _pass_on_if_down(self) -> None:
        """What is in hand must not wait its turn at a gateway that hangs."""
        parcels = [parcel for parcel in self._parcels if parcel.waiting and parcel.may_be_passed_on]
        if parcels and self._pk in await self._in_database(health.down):
            for parcel in parcels:
                entries, parcel.may_be_passed_on = list(parcel.waiting), False
                parcel.waiting.clear()
                parcel.waiting += await self._in_database(self._pass_on, parcel.batch, entries)
            self._work.set()

    def _priority_to_beat(self) -> int:
        """With enough in hand, only something more urgent is worth claiming."""
        in_hand = 0
        for parcel in self._parcels:
            in_hand += len(parcel.waiting)
            if in_hand > _RUNNING_LOW:
                return parcel.batch.priority
        return -1

    async def _in_database(self, work: Callable[..., T], *arguments: object) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._database, work, *arguments)

    def _claim(self, above: int) -> Parcel | None:
        if not (in_hand := [parcel.batch.pk for parcel in self._parcels]):
            self._renewed = time.monotonic()
        if (batch := batches.claim(self._pk, self._owner, above=above, in_hand=in_hand)) is None:
            return None
        if failover.is_due(batch):
            self._pass_on(batch, batch.entries)
        return Parcel(batch, self._medium, self._parcels)

    def _pass_on(self, batch: Batch, entries: list[Entry]) -> list[Entry]:
        return failover.pass_on(batch, entries, self._medium, self._owner)

    def _settle(self, reports: _Reports, references: list[tuple[str, int]]) -> list[Parcel]:
        """Returns the parcels that must go no further."""
        in_hand = [parcel.batch.pk for parcel, _ in reports]
        if (now := time.monotonic()) - self._renewed > leases.RENEW_EVERY_SECONDS:
            with concurrent():
                leases.renew(Batch.objects.filter(pk__in=in_hand), self._owner)
            self._renewed = now
        if news := [
            (parcel, outcomes) for parcel, outcomes in reports if outcomes or not parcel.batch.entries
        ]:
            with concurrent():
                for parcel, outcomes in news:
                    batches.settle(parcel.batch, outcomes, self._owner)
                    redials.note([entry[0] for entry, outcome in outcomes if outcome.rings_again])
                receipts.remember(self._pk, references)
                every = [outcome for _, outcomes in news for _, outcome in outcomes]
                throughput.add(self._pk, every)
                health.note_outcomes(self._pk, every)
        going_on = batches.going_on(in_hand, self._owner)
        return [parcel for parcel, _ in reports if parcel.batch.pk not in going_on]

    def _put_back(self, batch: Batch) -> None:
        batches.put_back(Batch.objects.filter(pk=batch.pk), self._owner)
