"""POSTs to the address of each message. One recipient's dead server says nothing about the others."""

import re

from tocsin.channels.base import Channel, Medium, Message, Refused, TryAddressAgain, TryAgain
from tocsin.channels.guard import GuardedSettings
from tocsin.channels.http import Client, may_have_acted, parse_url
from tocsin.channels.webhook.channel import FINAL_STATUSES

_PEER = "The recipient's server"
_ENVELOPE = re.compile(rb"(<\?[^>]*>)?\s*<EDXLDistribution")


class Endpoint(Channel[GuardedSettings]):
    settings_type = GuardedSettings
    is_stateless = True

    def __init__(self, settings: GuardedSettings) -> None:
        super().__init__(settings)
        self._client = Client(_PEER, settings)

    @property
    def medium(self) -> Medium:
        return Medium.URL

    async def send(self, message: Message) -> None:
        if not message.cap:
            raise Refused("There is no CAP alert that this recipient may have.")
        if (url := parse_url(message.address)) is None:
            raise Refused("The recipient's address is not a web address.")
        content_type = "application/xml" if _ENVELOPE.match(message.cap) else "application/cap+xml"
        headers = {"Content-Type": content_type, "webhook-id": message.id}
        try:
            status, _ = await self._client.request("POST", url, message.cap, headers)
        except TryAgain as failure:
            raise TryAddressAgain(str(failure), maybe_sent=failure.maybe_sent) from None
        if status in FINAL_STATUSES:
            raise Refused(f"{_PEER} answered {status}.")
        if not 200 <= status < 300:
            raise TryAddressAgain(f"{_PEER} answered {status}.", maybe_sent=may_have_acted(status))

    async def close(self) -> None:
        await self._client.close()
