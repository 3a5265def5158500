"""Publishes the signed CAP on a wis2box's own broker, from where the wis2box shares it with the world."""

import base64
import json

from pydantic import Field

from tocsin import cap
from tocsin.channels import announcements
from tocsin.channels.base import Channel, Medium, Message, Refused, TryAgain
from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.mqtt.connection import Publication, connected
from tocsin.channels.mqtt.settings import BrokerSettings

TOPIC = "wis2box/cap/publication"
_NOTHING_PUBLISHED = "The hub signs in to the broker. It publishes nothing, since WIS2 would pass it on."


class Wis2boxSettings(BrokerSettings):
    # wis2box makes it a folder's name.
    metadata_id: str = Field(pattern=r"^urn:wmo:md:[A-Za-z0-9_.:-]+$", max_length=255)


class Wis2Box(Channel[Wis2boxSettings]):
    settings_type = Wis2boxSettings

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    def declines(self, broadcast: Broadcast) -> str:
        is_practice = broadcast.alert.status not in (cap.Status.ACTUAL, cap.Status.TEST)
        return "WIS2 is public, so it is given no practice." if is_practice else ""

    @property
    def passes_on_cap(self) -> bool:
        return True

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        if self.declines(broadcast):
            return []
        if broadcast.alert.status is cap.Status.TEST:
            return [Shown("wis2box", _NOTHING_PUBLISHED)]
        return [Shown("Dataset", self.settings.metadata_id), Shown("CAP file", _filename(broadcast.alert))]

    async def send(self, message: Message) -> str | None:
        broadcast = self.carried(message)
        if not message.cap:
            raise Refused("There is no CAP alert that wis2box may have.")
        if broadcast.alert.status is cap.Status.TEST:
            await self.probe()
            return _NOTHING_PUBLISHED
        payload = {
            "metadata_id": self.settings.metadata_id,
            "filename": _filename(broadcast.alert),
            "data": base64.b64encode(message.cap).decode(),
        }
        async with connected(self.settings) as connection:
            is_heard = await connection.publish(Publication(TOPIC, json.dumps(payload).encode()))
        if not is_heard:
            raise TryAgain(f"The broker works, but wis2box is not subscribed to {TOPIC}.")
        return None

    async def probe(self) -> None:
        async with connected(self.settings):
            pass

    async def close(self) -> None:
        """Each task closes its own connection."""


def _filename(alert: cap.Alert) -> str:
    return f"{announcements.stamp(alert.sent)}-{announcements.key(alert)}.xml"
