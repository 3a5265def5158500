"""One MQTT 5 connection as coroutines. paho speaks the protocol, in a thread of its own."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, nullcontext, suppress
from functools import lru_cache
from typing import Any, NamedTuple
from uuid import uuid4

from paho.mqtt.client import Client, MQTTMessage
from paho.mqtt.enums import CallbackAPIVersion, MQTTProtocolVersion
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from tocsin.channels import tls
from tocsin.channels.base import Refused, TryAgain, reveal
from tocsin.channels.mqtt.settings import BrokerSettings
from tocsin.channels.network import why_unreachable

LARGEST_PACKET_BYTES = 8 * 2**20
_KEEP_ALIVE_SECONDS = 20
_LONGEST_LIFE_SECONDS = 2**31 - 1
_AT_ONCE = 200  # Other channels share the event loop, and must not wait for a whole country's topics.
_CONNACK = 0  # No packet has this number.
_NO_SUBSCRIBERS = 0x10
_ABOUT_THE_MESSAGE = frozenset({0x90, 0x95, 0x99})  # Its topic, its size and its format.


class Publication(NamedTuple):
    topic: str
    payload: bytes
    retain: bool = False
    life_seconds: int | None = None


class Connection:
    def __init__(self, settings: BrokerSettings) -> None:
        self.may_have_sent = False
        self._settings = settings
        self._loop = asyncio.get_running_loop()
        self._answers: dict[int, asyncio.Future[ReasonCode]] = {}
        self._lost: asyncio.Future[str] = self._loop.create_future()
        self._client = client = Client(
            CallbackAPIVersion.VERSION2,
            f"tocsin{uuid4().hex[:16]}",
            protocol=MQTTProtocolVersion.MQTTv5,
            reconnect_on_failure=False,  # paho would send again, however late, what the hub has given up.
        )
        client.connect_timeout = settings.timeout * 0.8
        client.on_connect = lambda _c, _u, _f, reason, _p: self._soon(self._answered, _CONNACK, reason)
        client.on_publish = lambda _c, _u, number, reason, _p: self._soon(self._answered, number, reason)
        client.on_subscribe = lambda _c, _u, number, codes, _p: self._soon(self._answered, number, codes[0])
        client.on_disconnect = lambda _c, _u, flags, reason, _p: self._soon(
            self._hung_up, f" ({reason})" if flags.is_disconnect_packet_from_server else ""
        )

    async def open(self) -> None:
        if username := self._settings.username:
            password = self._settings.password
            self._client.username_pw_set(reveal(username), reveal(password) if password else None)
        await asyncio.to_thread(self._dial)
        self._client.loop_start()
        if (reason := await self._answer(_CONNACK)).is_failure:
            raise TryAgain(f"The broker refused the connection ({reason}).")

    def close(self) -> None:
        self._client.disconnect()

    async def publish(self, *publications: Publication) -> bool:
        """Returns once the broker has them all, and says whether anyone was subscribed to each."""
        had_sent, self.may_have_sent = self.may_have_sent, True
        reasons: list[ReasonCode] = []
        for start in range(0, len(publications), _AT_ONCE):
            numbers = [self._start(publication) for publication in publications[start : start + _AT_ONCE]]
            reasons += [await self._answer(number) for number in numbers]
        failures = [(one, why) for one, why in zip(publications, reasons, strict=True) if why.is_failure]
        self.may_have_sent = had_sent or len(failures) < len(reasons)
        for publication, reason in failures:
            cause = f"The broker refused a message on {publication.topic} ({reason})."
            raise Refused(cause) if reason.value in _ABOUT_THE_MESSAGE else TryAgain(cause)
        return all(reason.value != _NO_SUBSCRIBERS for reason in reasons)

    async def subscribe(self, pattern: str, read: Callable[[MQTTMessage], None], *, qos: int = 1) -> None:
        self._client.message_callback_add(pattern, lambda _c, _u, message: self._soon(read, message))
        _, number = self._client.subscribe(pattern, qos)
        if number is None:
            raise TryAgain("The broker hung up.")
        if (reason := await self._answer(number)).is_failure:
            raise TryAgain(f"The broker refused a subscription to {pattern} ({reason}).")

    async def until(self, awaited: asyncio.Future[Any]) -> None:
        """Raises TryAgain if the connection ends first."""
        if not awaited.done():
            await asyncio.wait([awaited, self._lost], return_when=asyncio.FIRST_COMPLETED)
        if not awaited.done():
            raise TryAgain(self._lost.result())

    def _dial(self) -> None:
        settings = self._settings
        if settings.tls == "tls":
            self._client.tls_set_context(tls.trusting(settings.ca_file))
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.MaximumPacketSize = LARGEST_PACKET_BYTES
        try:
            self._client.connect(
                settings.host, settings.usual_port, _KEEP_ALIVE_SECONDS, properties=properties
            )
        except OSError as error:
            raise TryAgain(f"The broker cannot be reached: {why_unreachable(error)}.") from None

    def _start(self, publication: Publication) -> int:
        topic, payload, retain, life_seconds = publication
        return self._client.publish(topic, payload, 1, retain, _lasting(life_seconds)).mid

    async def _answer(self, number: int) -> ReasonCode:
        await self.until(self._awaited(number))
        return self._answers.pop(number).result()

    def _awaited(self, number: int) -> asyncio.Future[ReasonCode]:
        return self._answers.setdefault(number, self._loop.create_future())

    def _answered(self, number: int, reason: ReasonCode) -> None:
        if not (answer := self._awaited(number)).done():
            answer.set_result(reason)

    def _hung_up(self, why: str) -> None:
        if not self._lost.done():
            self._lost.set_result(f"The broker hung up{why}.")

    def _soon(self, work: Callable[..., None], *arguments: object) -> None:
        with suppress(RuntimeError):  # paho's thread may outlive the loop by a moment.
            self._loop.call_soon_threadsafe(work, *arguments)


@lru_cache(maxsize=64)
def _lasting(seconds: int | None) -> Properties:
    properties = Properties(PacketTypes.PUBLISH)  # type: ignore[no-untyped-call]
    if seconds is not None:
        properties.MessageExpiryInterval = min(max(seconds, 1), _LONGEST_LIFE_SECONDS)
    return properties


@asynccontextmanager
async def connected(settings: BrokerSettings, turn: asyncio.Lock | None = None) -> AsyncIterator[Connection]:
    """For one task, which must end within the timeout. Alerts are too rare to trust an idle connection."""
    connection = Connection(settings)
    try:
        async with asyncio.timeout(settings.timeout), turn or nullcontext():
            await connection.open()
            yield connection
    except TimeoutError:
        cause = f"The broker did not answer in {settings.timeout:g} s."
        raise TryAgain(cause, maybe_sent=connection.may_have_sent) from None
    except TryAgain as failure:
        raise TryAgain(str(failure), maybe_sent=connection.may_have_sent) from None
    finally:
        connection.close()
