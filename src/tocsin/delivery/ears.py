"""Storing what a channel hears on its own connection. What comes in together is committed together."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field

from django.db import connection, transaction
from django.utils import timezone

from tocsin.channels.base import Receipt, Reply
from tocsin.database.outages import patiently
from tocsin.database.turns import concurrent
from tocsin.delivery import links, outside, receipts, replies
from tocsin.delivery.models import Device
from tocsin.delivery.receipts import MOST_DEVICES

_MOST_AT_ONCE = 500


@dataclass
class _News:
    by_id: list[tuple[int, Receipt]] = field(default_factory=list)
    by_reference: list[tuple[str, Receipt]] = field(default_factory=list)
    replies: list[Reply] = field(default_factory=list)
    heartbeats: dict[str, str] = field(default_factory=dict)
    size: int = 0


class LedgerEars:
    def __init__(self, channel: int, database: Executor) -> None:
        self._channel = channel
        self._database = database
        self._gathering: tuple[_News, asyncio.Task[None]] | None = None
        self._last: asyncio.Task[None] | None = None

    async def receipt(self, receipt: Receipt, *, message_id: str = "", reference: str = "") -> None:
        if delivery := links.from_message_id(message_id):
            await self._hear(lambda news: news.by_id.append((delivery, receipt)))
        elif reference:
            await self._hear(lambda news: news.by_reference.append((reference, receipt)))

    async def reply(self, address: str, text: str) -> None:
        await self._hear(lambda news: news.replies.append(Reply(address, text)))

    async def heartbeat(self, device: str, detail: str = "") -> None:
        await self._hear(lambda news: news.heartbeats.update({outside.name(device): outside.text(detail)}))

    async def finish(self) -> None:
        if self._last:
            await asyncio.wait([self._last])

    async def _hear(self, note: Callable[[_News], object]) -> None:
        if self._gathering is None or self._gathering[0].size >= _MOST_AT_ONCE:
            fresh = _News()
            self._last = asyncio.create_task(self._store_after(self._last, fresh))
            self._gathering = fresh, self._last
        news, stored = self._gathering
        note(news)
        news.size += 1
        await asyncio.shield(stored)

    async def _store_after(self, previous: asyncio.Task[None] | None, news: _News) -> None:
        if previous:
            await asyncio.wait([previous])
        if self._gathering and self._gathering[0] is news:
            self._gathering = None
        await asyncio.get_running_loop().run_in_executor(self._database, self._store, news)
        if news.replies:  # Their handlers wait for a turn, which the ledger's thread must never do.
            await asyncio.to_thread(patiently, self._take, news.replies)

    def _store(self, news: _News) -> None:
        with concurrent():
            receipts.record(news.by_id)
            receipts.record_by_reference(self._channel, news.by_reference)
            for name, detail in news.heartbeats.items():
                note_heartbeat(self._channel, name, detail)

    def _take(self, written: list[Reply]) -> None:
        with closing(connection), transaction.atomic():
            for reply in written:
                replies.take(self._channel, reply)


def note_heartbeat(channel: int, name: str, detail: str) -> None:
    known, facts = Device.objects.filter(channel=channel), {"detail": detail, "heard_at": timezone.now()}
    if not known.filter(name=name).update(**facts) and known.count() < MOST_DEVICES:
        Device.objects.update_or_create(channel_id=channel, name=name, defaults=facts)
