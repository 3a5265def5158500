"""Running one lane for each channel that this sender has a seat at, and following changes to the channels."""

import asyncio
import logging
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial
from typing import Any

from tocsin import broker
from tocsin.channels import base
from tocsin.database.outages import PatientThread
from tocsin.delivery import health, seats
from tocsin.delivery.lane import Lane
from tocsin.directory import channels
from tocsin.directory.models import Channel

logger = logging.getLogger(__name__)

_LOOK_AGAIN_SECONDS = 1.0

# A channel's id, kind and settings. When any of them changes, its lane is replaced.
_Key = tuple[int, str, str]


async def send(stop: asyncio.Event, *, until_idle: bool = False) -> None:
    """Sends until told to stop or, if asked, makes one pass over all that is due, as the only sender."""
    with PatientThread("ledger") as database:
        sender = _Sender(database, until_idle)
        if not until_idle:
            broker.listen("send", partial(asyncio.get_running_loop().call_soon_threadsafe, sender.wake))
        await sender.run(stop)


class _Sender:
    def __init__(self, database: Executor, until_idle: bool) -> None:
        self._database = database
        self._in_database = partial(asyncio.get_running_loop().run_in_executor, database)
        self._until_idle = until_idle
        self._seating = seats.Seating()
        self._usable: dict[_Key, base.Channel[Any] | None] = {}
        self._lanes: dict[_Key, Lane] = {}
        self._running: dict[asyncio.Task[None], int] = {}  # With those that are still stopping.

    def wake(self) -> None:
        for lane in self._lanes.values():
            lane.wake()

    async def run(self, stop: asyncio.Event) -> None:
        loop, next_attendance = asyncio.get_running_loop(), 0.0
        try:
            async with asyncio.TaskGroup() as tasks:
                while not stop.is_set():
                    await self._follow(await self._in_database(_enabled), tasks)
                    if loop.time() >= next_attendance:
                        await self._in_database(health.attend, [key[0] for key in self._lanes])
                        next_attendance = loop.time() + health.ATTEND_EVERY_SECONDS
                    if self._until_idle:
                        return
                    with suppress(TimeoutError):
                        await asyncio.wait_for(stop.wait(), _LOOK_AGAIN_SECONDS)
                await self._follow({}, tasks)
                while self._running:  # The seats stay ours until what is in flight has landed.
                    await asyncio.wait(list(self._running), timeout=_LOOK_AGAIN_SECONDS)
                    await self._follow({}, tasks)
        finally:
            if not self._until_idle:
                await self._in_database(self._seating.leave)

    async def _follow(self, rows: dict[_Key, Channel], tasks: asyncio.TaskGroup) -> None:
        self._usable = {key: self._usable[key] if key in self._usable else _usable(rows[key]) for key in rows}
        sharers = await self._ours()
        for key in self._lanes.keys() - sharers.keys():
            self._lanes.pop(key).stop()
        for key, count in sharers.items():
            if lane := self._lanes.get(key):
                lane.sharers = count
            elif channel := channels.usable(rows[key]):  # Afresh, since one that was closed stays so.
                self._lanes[key] = lane = Lane(key[0], rows[key].name, channel, self._database)
                lane.sharers = count
                if count > 1:  # The others must first notice, and slow down.
                    lane.hold_back(2 * _LOOK_AGAIN_SECONDS)
                task = tasks.create_task(lane.run(until_idle=self._until_idle))
                self._running[task] = key[0]
                task.add_done_callback(self._running.pop)

    async def _ours(self) -> dict[_Key, int]:
        """The channels to run here, each with how many senders share its rate."""
        benches = {key: seats.bench_of(channel) for key, channel in self._usable.items() if channel}
        if self._until_idle:
            return dict.fromkeys(benches, 1)
        limited = {key[0]: bench for key, bench in benches.items() if bench}
        seated = await self._in_database(self._seating.review, limited, set(self._running.values()))
        return {key: seated.get(key[0], 1) for key, bench in benches.items() if not bench or key[0] in seated}


def _enabled() -> dict[_Key, Channel]:
    return {(row.pk, row.kind, row.sealed_settings): row for row in Channel.objects.filter(enabled=True)}


def _usable(row: Channel) -> base.Channel[Any] | None:
    if (channel := channels.usable(row)) is None:
        logger.error("Channel %s cannot start. %s", row.name, health.UNUSABLE)
        return None
    for variable in channel.missing_secrets():
        logger.error("Channel %s needs the environment variable %s, which is not set.", row.name, variable)
    return channel
