"""Running one lane for each channel, and following changes to the channels."""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from django.db import connections

from tocsin.delivery import health
from tocsin.delivery.lane import Lane
from tocsin.directory import channels
from tocsin.directory.models import Channel

logger = logging.getLogger(__name__)

_LOOK_AGAIN_SECONDS = 1.0


async def send(stop: asyncio.Event, *, until_idle: bool = False) -> None:
    """Sends until told to stop or, if asked, until nothing more is due."""
    loop = asyncio.get_running_loop()
    lanes: dict[tuple[int, str, str], Lane | None] = {}
    next_attendance = 0.0
    with ThreadPoolExecutor(1, "ledger") as database:
        try:
            async with asyncio.TaskGroup() as tasks:
                while not stop.is_set():
                    rows = await loop.run_in_executor(database, _enabled)
                    for key in lanes.keys() - rows.keys():
                        if lane := lanes.pop(key):
                            lane.stop()
                    for key in rows.keys() - lanes.keys():
                        lanes[key] = lane = _lane(rows[key], database)
                        if lane:
                            tasks.create_task(lane.run(until_idle=until_idle))
                    if loop.time() >= next_attendance:
                        running = [key[0] for key, lane in lanes.items() if lane]
                        await loop.run_in_executor(database, health.attend, running)
                        next_attendance = loop.time() + health.ATTEND_EVERY_SECONDS
                    if until_idle:
                        return
                    with suppress(TimeoutError):
                        await asyncio.wait_for(stop.wait(), _LOOK_AGAIN_SECONDS)
                for lane in filter(None, lanes.values()):
                    lane.stop()
        finally:
            database.submit(connections.close_all)


def _enabled() -> dict[tuple[int, str, str], Channel]:
    return {(row.pk, row.kind, row.sealed_settings): row for row in Channel.objects.filter(enabled=True)}


def _lane(row: Channel, database: ThreadPoolExecutor) -> Lane | None:
    if (channel := channels.usable(row)) is None:
        logger.error("Channel %s cannot start. %s", row.name, health.UNUSABLE)
        return None
    for variable in channel.missing_secrets():
        logger.error("Channel %s needs the environment variable %s, which is not set.", row.name, variable)
    return Lane(row.pk, row.name, channel, database)
