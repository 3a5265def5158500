"""The HTTP client of the channels: pooled, timed, and silent about what it was asked to send."""

import asyncio
import ssl
from collections.abc import Mapping

import aiohttp
from pydantic import SecretStr
from yarl import URL

from tocsin.channels import tls
from tocsin.channels.base import Refused, Settings, TryAgain, reveal, variable_named_by
from tocsin.channels.fields import is_web_address
from tocsin.channels.guard import Barred, Guard, GuardedSettings
from tocsin.channels.network import why_unreachable

# Enough for a gateway's one-line answer. The rest is never read, however much a server has to say.
ANSWER_BYTES = 512


def parse_url(text: str) -> URL | None:
    try:
        return URL(text).with_fragment(None) if is_web_address(text) else None
    except ValueError:
        return None


def reveal_url(url: SecretStr) -> URL:
    if (parsed := parse_url(reveal(url))) is None:
        raise TryAgain(f"{variable_named_by(url) or 'The url'} does not hold a usable web address.")
    return parsed


def may_have_acted(status: int) -> bool:
    """A server or proxy that fails half-way may have passed the message on. 503 says that it did not."""
    return status >= 500 and status != 503


class Client:
    def __init__(self, peer: str, settings: Settings, *, answer_bytes: int | None = None) -> None:
        """`peer` begins each sentence about a failure, as in "The SMS gateway".

        With `answer_bytes`, the whole answer is waited for, up to that size. With `GuardedSettings`, a
        request that leads to a private network is Refused.
        """
        self._answer_bytes = answer_bytes
        self._guard = Guard(settings.allow_networks) if isinstance(settings, GuardedSettings) else None
        self._peer = peer
        self._settings = settings
        self._session: aiohttp.ClientSession | None = None

    async def request(
        self, method: str, url: URL, body: bytes | None = None, headers: Mapping[str, str] | None = None
    ) -> tuple[int, bytes]:
        """Returns the status and the start of the answer, or raises TryAgain when there is none."""
        session = self._session or self._open()
        try:
            if self._guard:
                self._guard.check(url)
            async with session.request(
                method, url, data=body, headers=headers, allow_redirects=False
            ) as reply:
                return reply.status, await self._read(reply.content)
        except Barred as barred:
            raise Refused(str(barred)) from None
        except (aiohttp.ClientError, OSError, ValueError) as error:
            # Not chained: aiohttp's errors quote the URL, with the password and the recipient in it.
            raise self._failure(error) from None

    async def probe(self, url: URL) -> None:
        """Connects, agrees TLS and hangs up, since some receivers would take any request for an alert."""
        secured = (self._own_tls() or True) if url.scheme == "https" else None
        try:
            async with asyncio.timeout(self._settings.timeout):
                _, writer = await asyncio.open_connection(url.raw_host, url.port, ssl=secured)
        except OSError as error:
            raise TryAgain(f"{self._peer} cannot be reached: {why_unreachable(error)}.") from None
        writer.transport.abort()

    async def close(self) -> None:
        session, self._session = self._session, None
        if session:
            await session.close()

    async def _read(self, content: aiohttp.StreamReader) -> bytes:
        if self._answer_bytes is None:
            return await content.read(ANSWER_BYTES)
        try:
            return await content.readexactly(self._answer_bytes)
        except asyncio.IncompleteReadError as shorter:
            return shorter.partial

    def _own_tls(self) -> ssl.SSLContext | None:
        settings = self._settings
        return (
            tls.context(settings) if isinstance(settings, tls.TlsSettings) and settings.has_own_tls else None
        )

    def _open(self) -> aiohttp.ClientSession:
        seconds = self._settings.timeout
        connector = self._guard.connector if self._guard else aiohttp.TCPConnector
        self._session = aiohttp.ClientSession(
            connector=connector(limit=self._settings.concurrency, ssl=self._own_tls() or True),
            # Connecting gives up first, so that a dead host is told apart from one that took the message.
            timeout=aiohttp.ClientTimeout(total=seconds, connect=seconds * 0.8, ceil_threshold=seconds + 1),
            cookie_jar=aiohttp.DummyCookieJar(),
            headers={"User-Agent": "Tocsin"},
            trust_env=False,
        )
        # aiohttp would repeat a GET whose connection broke, and report only the second try. If that were
        # refused, a message that the gateway took before it died would pass for one never sent.
        self._session._retry_connection = False
        return self._session

    def _failure(self, error: Exception) -> TryAgain:
        if isinstance(error, aiohttp.ClientConnectorError | aiohttp.ConnectionTimeoutError):
            return TryAgain(f"{self._peer} cannot be reached: {why_unreachable(error)}.")
        if isinstance(error, ValueError):
            return TryAgain(
                f"{self._peer} cannot be called: its url holds characters that HTTP cannot carry."
            )
        if isinstance(error, TimeoutError):
            return TryAgain(f"{self._peer} did not answer in {self._settings.timeout:g} s.", maybe_sent=True)
        # Under TLS 1.3 a server turns a client's certificate down only after the handshake.
        has_certificate = isinstance(self._settings, tls.TlsSettings) and self._settings.has_own_tls
        hint = " Does it accept the hub's certificate_file?" if has_certificate else ""
        return TryAgain(f"{self._peer} hung up, or did not answer in HTTP.{hint}", maybe_sent=True)
