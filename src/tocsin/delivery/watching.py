"""Probing a channel's link, and raising the alarm when it stays dead."""

import asyncio
import logging
from concurrent.futures import Executor
from datetime import timedelta
from typing import Any

from tocsin.alerts import alarms
from tocsin.channels import base
from tocsin.channels.base import Refused, TryAgain
from tocsin.delivery import health
from tocsin.delivery.models import ChannelHealth
from tocsin.directory import channels
from tocsin.directory.models import Channel

logger = logging.getLogger(__name__)

# A restart of a gateway, or one throttled message, is no reason to wake anyone.
ALARM_AFTER = timedelta(seconds=30)
_WHILE_DOWN_SECONDS = 10
_KEY = "channel:"


async def probe_forever(pk: int, channel: base.Channel[Any], database: Executor) -> None:
    """On the sender's own instance, since many gateways allow an account one connection."""
    loop, every = asyncio.get_running_loop(), channel.settings.probe_seconds
    last = loop.time()
    while True:
        await asyncio.sleep(min(every, _WHILE_DOWN_SECONDS))
        if loop.time() - last >= every or await loop.run_in_executor(database, health.is_in_doubt, pk):
            last = loop.time()
            await loop.run_in_executor(database, health.note_probe, pk, await fault_of(channel))


def review() -> None:
    """Raises an alarm for each channel that is dead, and ends those of the others."""
    seen, dead = ChannelHealth.objects.in_bulk(), set()
    for row in Channel.objects.filter(enabled=True):
        if cause := _why_dead(row, seen.get(row.pk)):
            dead.add(key := _KEY + row.name)
            alarms.sound(key, f"The channel {row.name} is down", cause, avoiding=row)
    for alarm in alarms.standing().filter(key__startswith=_KEY).exclude(key__in=dead):
        is_off = not Channel.objects.filter(name=alarm.key.removeprefix(_KEY), enabled=True).exists()
        alarms.clear(alarm.key, "It was turned off." if is_off else "")


async def fault_of(channel: base.Channel[Any]) -> str:
    seconds = channel.settings.timeout
    try:
        async with asyncio.timeout(seconds + 1):  # The channel's own words for a time-out are better.
            await channel.probe()
    except (TryAgain, Refused) as failure:
        return str(failure) or "The check failed."
    except TimeoutError:
        return f"The check got no answer in {seconds:g} s."
    except Exception as error:
        logger.exception("A channel broke on being probed.")
        return f"The channel broke with {type(error).__name__}."
    return ""


def _why_dead(row: Channel, seen: ChannelHealth | None) -> str:
    if channels.usable(row) is None:
        return health.UNUSABLE
    is_lasting = (
        seen and seen.down_since and seen.failed_at and seen.failed_at - seen.down_since >= ALARM_AFTER
    )
    return seen.cause if seen and is_lasting else ""
