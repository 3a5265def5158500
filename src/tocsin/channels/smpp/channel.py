"""Submits each text within the window, and hears receipts and replies on the same bind or a second."""

import asyncio
import time

from tocsin.channels.base import Channel, Ears, Limits, Medium, Message, TryAgain
from tocsin.channels.smpp import inbound, outbound, receipts, statuses
from tocsin.channels.smpp.link import Link
from tocsin.channels.smpp.session import Command, Response, Session
from tocsin.channels.smpp.settings import SmppSettings

PAUSE_SECONDS = 1.0
_SWEEP_SECONDS = 1
# The first of each sends.
_ROLES = {
    "transceiver": [Command.BIND_TRANSCEIVER],
    "pair": [Command.BIND_TRANSMITTER, Command.BIND_RECEIVER],
    "transmitter": [Command.BIND_TRANSMITTER],
}


class Smpp(Channel[SmppSettings]):
    settings_type = SmppSettings

    def __init__(self, settings: SmppSettings) -> None:
        super().__init__(settings)
        self._inbound = inbound.Inbound(settings)
        self._links = [Link(settings, role, self._inbound.hear) for role in _ROLES[settings.bind]]
        self._window = asyncio.Semaphore(settings.concurrency)
        self._pause_ends = 0.0

    @property
    def medium(self) -> Medium:
        return Medium.SMS

    @property
    def limits(self) -> Limits:
        return Limits(sms_parts=self.settings.max_parts)

    async def send(self, message: Message) -> str | None:
        requests, session, heard = outbound.requests(message, self.settings), None, 0
        try:
            async with asyncio.timeout(self.settings.timeout), self._window:
                while (pause := self._pause_ends - time.monotonic()) > 0:
                    await asyncio.sleep(pause)
                session = await self._links[0].session()
                heard = session.heard
                response = await self._submit(session, requests[0], is_partly_sent=False)
                for request in requests[1:]:
                    response = await self._submit(session, request, is_partly_sent=True)
        except TimeoutError:
            if session and session.heard == heard:
                session.end()
            cause = f"{statuses.CENTRE} did not answer in {self.settings.timeout:g} s."
            raise TryAgain(cause, maybe_sent=session is not None) from None
        return receipts.reference(response.body) or None

    async def listen(self, ears: Ears) -> None:
        self._inbound.ears = ears
        async with asyncio.TaskGroup() as tasks:
            for link in self._links:
                tasks.create_task(link.stay_bound())
            while True:
                await asyncio.sleep(_SWEEP_SECONDS)
                await self._inbound.give_up_waiting(ears, inbound.PATIENCE_SECONDS)

    async def probe(self) -> None:
        for link in self._links:
            await link.check()

    async def close(self) -> None:
        await asyncio.gather(*(link.close() for link in self._links))
        if ears := self._inbound.ears:
            await self._inbound.give_up_waiting(ears, 0)

    async def _submit(self, session: Session, request: bytes, *, is_partly_sent: bool) -> Response:
        """A text that is begun waits out a busy centre, since a phone may hide one that lacks a part."""
        while True:
            try:
                response = await session.ask(Command.SUBMIT_SM, request)
            except TryAgain as failure:
                failure.maybe_sent |= is_partly_sent
                raise
            if response.status == statuses.OK:
                return response
            if response.status == statuses.NOT_BOUND:
                session.end()
            if response.status == statuses.THROTTLED:
                self._pause_ends = time.monotonic() + PAUSE_SECONDS
            if not (is_partly_sent and response.status in (statuses.THROTTLED, statuses.QUEUE_FULL)):
                raise statuses.failure(response.status, is_partly_sent=is_partly_sent)
            await asyncio.sleep(PAUSE_SECONDS)
