"""The areas' retained topics, which follow from records that the broker retains beside them.

A record is written once and later removed, never changed. So several processes can share a broker, and one
that starts afresh knows what is in force.
"""

import asyncio
import time
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from uuid import uuid4

from paho.mqtt.client import MQTTMessage
from pydantic import ValidationError

from tocsin.channels.mqtt import entries
from tocsin.channels.mqtt.connection import Connection, Publication
from tocsin.channels.mqtt.entries import Record

# A hub that was down when an alert expired still finds its record, and clears its areas.
_RECORD_OUTLASTS_SECONDS = 30 * 24 * 3600
_ECHO = "echo"


class Board:
    def __init__(self, connection: Connection, prefix: str) -> None:
        self._connection = connection
        self._prefix = prefix

    async def read(self) -> dict[str, Record]:
        """By name. MQTT marks no end to what is retained, so a message of our own is sent round behind it."""
        found: dict[str, Record] = {}
        token, echoed = uuid4().hex.encode(), asyncio.get_running_loop().create_future()

        def note(message: MQTTMessage) -> None:
            name = message.topic.rpartition("/")[2]
            if message.payload == token and not echoed.done():
                echoed.set_result(None)
            elif name != _ECHO and not echoed.done():
                found.pop(name, None)
                with suppress(ValidationError):
                    found[name] = Record.model_validate_json(message.payload)

        await self._connection.subscribe(self._topic("+"), note)
        await self._connection.publish(Publication(self._topic(_ECHO), token))
        await self._connection.until(echoed)
        return found

    async def replace(self, keys: Collection[str], topics: set[str], new: Mapping[str, Record]) -> None:
        """Takes the alerts with these keys off the topics, and off any other that they are found on.

        Areas are written last, so that none is blank between an alert and its Update.
        """
        await self._connection.publish(*(self._kept(name, record) for name, record in new.items()))
        records = await self.read()
        gone = {name: record for name, record in records.items() if name.partition("-")[0] in keys}
        await self._forget(gone)
        await self._show(topics | entries.topics_of([*gone.values(), *new.values()]))

    async def clear(self, expired: Mapping[str, Record]) -> None:
        await self._show(entries.topics_of(expired.values()))
        await self._forget(expired)

    async def _show(self, topics: Collection[str]) -> None:
        """Until no other process has changed the records meanwhile."""
        shown = None
        while topics and (records := await self.read()) != shown:
            await self._connection.publish(*self._views(topics, records))
            shown = records

    def _views(self, topics: Collection[str], records: Mapping[str, Record]) -> list[Publication]:
        now, names_on = time.time(), defaultdict(list)
        for name, record in records.items():
            for topic in record.topics if record.entry.expires > now else ():
                names_on[topic].append(name)

        @cache
        def view(*names: str) -> tuple[bytes, bool, int | None]:
            live = [records[name].entry for name in names]
            return (
                entries.payload(live),
                True,
                max((int(one.expires - now) + 1 for one in live), default=None),
            )

        return [Publication(f"{self._prefix}/{topic}", *view(*names_on[topic])) for topic in sorted(topics)]

    async def _forget(self, names: Collection[str]) -> None:
        await self._connection.publish(*(Publication(self._topic(name), b"", retain=True) for name in names))

    def _kept(self, name: str, record: Record) -> Publication:
        life = int(record.entry.expires - time.time()) + _RECORD_OUTLASTS_SECONDS
        return Publication(self._topic(name), record.model_dump_json().encode(), True, life)

    def _topic(self, name: str) -> str:
        return f"{self._prefix}/hub/{name}"


def named(key: str, records: list[Record]) -> dict[str, Record]:
    return {f"{key}-{number}": record for number, record in enumerate(records)}
