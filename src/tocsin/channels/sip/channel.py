"""Places each call and stays on it to the end, so `concurrency` is the number of calls at once."""

import asyncio
import re
from contextlib import suppress

from tocsin.channels import calling
from tocsin.channels.base import Channel, Ears, Medium, Message, Refused, TryAgain
from tocsin.channels.sip import baresip, call, sounds
from tocsin.channels.sip.settings import SipSettings
from tocsin.channels.speaker import apart

_PHONE_NUMBER = re.compile(r"\+?[0-9]{2,20}")


class Sip(Channel[SipSettings]):
    settings_type = SipSettings

    def __init__(self, settings: SipSettings) -> None:
        super().__init__(settings)
        self._ears: Ears | None = None

    @property
    def medium(self) -> Medium:
        return Medium.VOICE

    async def send(self, message: Message) -> None:
        if not _PHONE_NUMBER.fullmatch(message.address):
            raise Refused("The address is not a phone number.")
        settings, spoken = self.settings, await calling.spoken(message)
        programme = await apart(
            lambda: sounds.programme(spoken, message.language, message.speaker, settings.plays)
        )
        longest = 2 * settings.timeout + settings.ring_seconds + programme.seconds + 2 * call.SPARE_SECONDS
        async with baresip.running(settings, longest) as phone:
            if settings.registers:
                await call.register(phone, settings)
            await call.dial(phone, message.address, settings, message.expires_at)
            receipt = await call.tell(phone, programme)
            if self._ears:
                await self._ears.receipt(receipt, message_id=message.id)
            if receipt.acknowledged:
                with suppress(TryAgain):  # No reason to call again.
                    await call.thank(phone, programme)

    async def listen(self, ears: Ears) -> None:
        """Each call hears its own answer."""
        self._ears = ears
        await asyncio.Event().wait()

    async def probe(self) -> None:
        check = call.register if self.settings.registers else call.ask_options
        async with baresip.running(self.settings, self.settings.timeout) as phone:
            await check(phone, self.settings)

    async def close(self) -> None:
        """Each call ends its own process."""
