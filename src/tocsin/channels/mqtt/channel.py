"""Keeps a retained topic for each area, saying what is in force there, and hears the devices."""

import asyncio
import time
from contextlib import suppress

from paho.mqtt.client import MQTTMessage

from tocsin import cap
from tocsin.channels import announcements
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.mqtt import devices, entries
from tocsin.channels.mqtt.board import Board, named
from tocsin.channels.mqtt.connection import Connection, Publication, connected
from tocsin.channels.mqtt.entries import Record
from tocsin.channels.mqtt.settings import MqttSettings

SWEEP_SECONDS = 5.0
_MOST_REPORTS_WAITING = 50_000
_TOPICS_SHOWN = 20


class Mqtt(Channel[MqttSettings]):
    settings_type = MqttSettings

    def __init__(self, settings: MqttSettings) -> None:
        super().__init__(settings)
        self._turn = asyncio.Lock()

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        if broadcast.places or broadcast.earlier or broadcast.alert.status is cap.Status.TEST:
            return self.settings.why_not(broadcast)
        return "The alert touches no place that has a code, so it has no topic."

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            said = (
                entries.entry(broadcast, one, self.settings, "") for one in announcements.every(broadcast)
            )
            where = Shown("MQTT", f"A message goes to {self.settings.prefix}/test, and none to any area.")
            return [where, *(part for entry in said for part in _parts(entry))]
        shown, records = [], self._records(broadcast).values()
        for record in records:
            label = "Topics that sound the alarm" if record.entry.alarm else "Topics, with no alarm"
            shown.append(Shown(label, self._listed(set(record.topics))))
            shown += _parts(record.entry)
        if dropped := self._earlier_topics(broadcast) - entries.topics_of(records):
            shown.append(Shown("Topics that the warning is taken off", self._listed(dropped)))
        return shown

    async def send(self, message: Message) -> None:
        broadcast = self.carried(message)
        async with connected(self.settings, self._turn) as connection:
            if broadcast.alert.status is cap.Status.TEST:
                said = announcements.every(broadcast)
                test = entries.payload(
                    entries.entry(broadcast, one, self.settings, message.id) for one in said
                )
                await connection.publish(Publication(f"{self.settings.prefix}/test", test))
            else:
                await Board(connection, self.settings.prefix).replace(
                    {announcements.key(one.alert) for one in broadcast.earlier},
                    self._earlier_topics(broadcast),
                    self._records(broadcast, message.id),
                )

    async def probe(self) -> None:
        async with connected(self.settings) as connection:
            await Board(connection, self.settings.prefix).read()

    async def listen(self, ears: Ears) -> None:
        reports = asyncio.Queue[MQTTMessage](_MOST_REPORTS_WAITING)

        async def pass_on() -> None:
            while True:
                await devices.hear(await reports.get(), ears)

        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(pass_on())
            while True:
                with suppress(TryAgain, Refused, TimeoutError):  # The probe tells of a broker that is gone.
                    await self._attend(reports)
                await asyncio.sleep(SWEEP_SECONDS)

    async def close(self) -> None:
        """Each task closes its own connection."""

    async def _attend(self, reports: asyncio.Queue[MQTTMessage]) -> None:
        def keep(report: MQTTMessage) -> None:
            if len(report.payload) <= devices.LARGEST_REPORT_BYTES and not reports.full():
                reports.put_nowait(report)

        connection = Connection(self.settings)
        try:
            async with asyncio.timeout(self.settings.timeout):
                await connection.open()
                await connection.subscribe(f"{self.settings.prefix}/devices/+/+", keep)
            while True:
                async with asyncio.timeout(self.settings.timeout):
                    await self._sweep(Board(connection, self.settings.prefix))
                await asyncio.sleep(SWEEP_SECONDS)
        finally:
            connection.close()

    async def _sweep(self, board: Board) -> None:
        """The broker drops what has expired, but tells no device that is connected."""
        records = await board.read()
        if expired := {name: one for name, one in records.items() if one.entry.expires <= time.time()}:
            async with self._turn:
                await board.clear(expired)

    def _records(self, broadcast: Broadcast, message_id: str = "") -> dict[str, Record]:
        records = entries.records(broadcast, self.settings, message_id)
        return named(announcements.key(broadcast.alert), records)

    def _earlier_topics(self, broadcast: Broadcast) -> set[str]:
        return entries.topics_of(
            record for one in broadcast.earlier for record in self._records(one).values()
        )

    def _listed(self, topics: set[str]) -> str:
        listed = ", ".join(f"{self.settings.prefix}/{topic}" for topic in sorted(topics)[:_TOPICS_SHOWN])
        return listed + (f" and {len(topics) - _TOPICS_SHOWN:,} more" if len(topics) > _TOPICS_SHOWN else "")


def _parts(entry: entries.Entry) -> list[Shown]:
    levels = Shown("Levels for devices", f"{entry.urgency}, {entry.severity}, {entry.certainty}")
    return [levels, *(Shown("Text for signs", text, tag) for tag, text in entry.text.items())]
