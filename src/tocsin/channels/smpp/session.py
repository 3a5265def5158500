"""One connection to a centre: it frames what is said, and pairs each answer with its request.

smpp34 is the codec. Its own client confirms a reply before the hub has stored it, has no setting for the
keep-alive, and panics on a password of more than 8 characters.
"""

import asyncio
import struct
from collections.abc import Callable, Coroutine
from enum import IntEnum
from typing import NamedTuple, cast

from tocsin.channels.base import TryAgain
from tocsin.channels.smpp import statuses
from tocsin.channels.smpp.statuses import CENTRE

_HEADER = struct.Struct(">4I")  # Length, command, status, sequence number.
_IS_ANSWER = 0x80000000  # By itself, it is generic_nack.
_LAST_SEQUENCE = 0x7FFFFFFF
_MOST_OCTETS = 70_000  # A message_payload holds 64 KB.
_MOST_BEING_STORED = 1000

# Given a whole deliver_sm, it returns the status to answer with.
Hearer = Callable[[bytes], Coroutine[None, None, int]]


class Command(IntEnum):
    BIND_RECEIVER = 0x01
    BIND_TRANSMITTER = 0x02
    SUBMIT_SM = 0x04
    DELIVER_SM = 0x05
    UNBIND = 0x06
    BIND_TRANSCEIVER = 0x09
    ENQUIRE_LINK = 0x15
    ALERT_NOTIFICATION = 0x102


class Response(NamedTuple):
    status: int
    body: bytes


def body_of(pdu: bytes) -> bytes:
    return pdu[_HEADER.size :]


class Session(asyncio.Protocol):
    def __init__(self, hear: Hearer) -> None:
        self.ended = asyncio.Event()
        self.heard = 0  # Rises with everything that the centre says.
        self._hear = hear
        self._loop = asyncio.get_running_loop()
        self._sequence = 0
        self._unanswered: dict[int, asyncio.Future[Response | None]] = {}
        self._storing: set[asyncio.Task[None]] = set()
        self._unread = b""
        self._unwritten: list[bytes] = []

    async def ask(self, command: Command, body: bytes = b"") -> Response:
        """The caller sets the time limit."""
        if self.ended.is_set():
            raise TryAgain(f"{CENTRE} hung up.")
        self._sequence = sequence = self._sequence % _LAST_SEQUENCE + 1
        answer: asyncio.Future[Response | None] = self._loop.create_future()
        self._unanswered[sequence] = answer
        self._write(command, statuses.OK, sequence, body)
        try:
            response = await answer
        finally:
            del self._unanswered[sequence]
        if response is None:
            raise TryAgain(f"{CENTRE} hung up, or did not answer in SMPP.", maybe_sent=True)
        return response

    async def finish_storing(self) -> None:
        if self._storing:
            await asyncio.wait(self._storing)

    def end(self) -> None:
        self._flush()
        self.ended.set()
        self._transport.abort()
        for answer in self._unanswered.values():
            if not answer.done():
                answer.set_result(None)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def connection_lost(self, exc: Exception | None) -> None:
        if not self.ended.is_set():
            self.end()

    def data_received(self, data: bytes) -> None:
        self.heard += 1
        data, start = self._unread + data, 0
        while len(data) - start >= _HEADER.size and not self.ended.is_set():
            length, command, status, sequence = _HEADER.unpack_from(data, start)
            if not _HEADER.size <= length <= _MOST_OCTETS:
                self.end()
            elif start + length > len(data):
                break
            elif command & _IS_ANSWER:
                self._settle(command, status, sequence, data[start + _HEADER.size : start + length])
            else:
                self._serve(command, sequence, data[start : start + length])
            start += length
        self._unread = data[start:]

    def _settle(self, command: int, status: int, sequence: int, body: bytes) -> None:
        if command == _IS_ANSWER:  # A generic_nack is a refusal, even with no status.
            status = status or statuses.UNKNOWN_COMMAND
        if (answer := self._unanswered.get(sequence)) and not answer.done():
            answer.set_result(Response(status, body))

    def _serve(self, command: int, sequence: int, pdu: bytes) -> None:
        if command == Command.DELIVER_SM:
            task = self._loop.create_task(self._store(sequence, pdu))
            self._storing.add(task)
            task.add_done_callback(self._storing.discard)
        elif command in (Command.ENQUIRE_LINK, Command.UNBIND):
            self._write(command | _IS_ANSWER, statuses.OK, sequence)
            if command == Command.UNBIND:
                self.end()
        elif command != Command.ALERT_NOTIFICATION:  # That one has no answer.
            self._write(_IS_ANSWER, statuses.UNKNOWN_COMMAND, sequence)

    async def _store(self, sequence: int, pdu: bytes) -> None:
        """The centre keeps what it is not thanked for, so the answer waits until the hub has it."""
        is_swamped = len(self._storing) > _MOST_BEING_STORED
        status = statuses.OFFER_AGAIN if is_swamped else await self._hear(pdu)
        self._write(Command.DELIVER_SM | _IS_ANSWER, status, sequence, b"\0")

    def _write(self, command: int, status: int, sequence: int, body: bytes = b"") -> None:
        """All that one turn of the loop has to say goes in one system call."""
        if not self._unwritten:
            self._loop.call_soon(self._flush)
        self._unwritten.append(_HEADER.pack(_HEADER.size + len(body), command, status, sequence) + body)

    def _flush(self) -> None:
        if self._unwritten and not self._transport.is_closing():
            self._transport.write(b"".join(self._unwritten))
        self._unwritten.clear()
