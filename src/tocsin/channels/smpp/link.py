"""A bind to a centre, which is kept alive and made again when it is lost."""

import asyncio
import ssl
import time
from contextlib import suppress

from tocsin.channels.base import TryAgain, reveal
from tocsin.channels.network import why_unreachable
from tocsin.channels.smpp import statuses
from tocsin.channels.smpp.session import Command, Hearer, Session
from tocsin.channels.smpp.settings import LOGIN, USUAL_PORTS, SmppSettings
from tocsin.channels.smpp.statuses import CENTRE

_VERSION_AND_ANY_ADDRESS = b"\x34\0\0\0"
# Centres lock out an account that binds in a tight loop. The rest doubles with each failure.
FIRST_REST_SECONDS, _LONGEST_REST_SECONDS = 1.0, 8.0
_GOODBYE_SECONDS = 1


class Link:
    def __init__(self, settings: SmppSettings, role: Command, hear: Hearer) -> None:
        self._settings, self._role, self._hear = settings, role, hear
        self._session: Session | None = None
        self._keeper: asyncio.Task[None] | None = None
        self._turn = asyncio.Lock()
        self._failure, self._rest, self._rest_ends = "", 0.0, 0.0

    async def session(self) -> Session:
        """Binds if need be, or raises TryAgain. All who wait share one try."""
        if self._session and not self._session.ended.is_set():
            return self._session
        async with self._turn:
            if self._session is None or self._session.ended.is_set():
                self._session = await self._bind_unless_resting()
                self._keeper = asyncio.create_task(self._keep_alive(self._session))
            return self._session

    async def stay_bound(self) -> None:
        while True:
            with suppress(TryAgain):  # The probe tells of it.
                await (await self.session()).ended.wait()
            await asyncio.sleep(FIRST_REST_SECONDS)

    async def check(self) -> None:
        await self._enquire(await self.session())

    async def close(self) -> None:
        session, self._session = self._session, None
        if session is None:
            return
        try:
            with suppress(TryAgain, TimeoutError):
                async with asyncio.timeout(_GOODBYE_SECONDS):
                    await session.finish_storing()
                    await session.ask(Command.UNBIND)
        finally:
            session.end()
        if self._keeper:
            await self._keeper

    async def _bind_unless_resting(self) -> Session:
        login = self._login()
        if time.monotonic() >= self._rest_ends:
            try:
                session = await self._bind(login)
            except TryAgain as failure:
                self._failure = str(failure)
                self._rest = min(self._rest * 2 or FIRST_REST_SECONDS, _LONGEST_REST_SECONDS)
                self._rest_ends = time.monotonic() + self._rest
            else:
                self._rest = 0
                return session
        raise TryAgain(self._failure)

    async def _bind(self, login: bytes) -> Session:
        given, session, is_bound = self._settings, None, False
        try:
            # It gives up before a message would, so that the cause is named.
            async with asyncio.timeout(given.timeout * 0.8):
                _, session = await asyncio.get_running_loop().create_connection(
                    lambda: Session(self._hear),
                    given.host,
                    given.port or USUAL_PORTS[given.tls],
                    ssl=self._tls_context(),
                )
                status, _ = await session.ask(self._role, login)
            if not (is_bound := status == statuses.OK):
                raise TryAgain(statuses.describe(status))
            return session
        except OSError as error:
            why = "it did not answer the bind" if session else why_unreachable(error)
            raise TryAgain(f"{CENTRE} cannot be reached: {why}.") from None
        finally:
            if session and not is_bound:
                session.end()

    def _login(self) -> bytes:
        given = self._settings
        words = [reveal(given.system_id), reveal(given.password)]
        if not all(map(LOGIN.fullmatch, words)):
            raise TryAgain("The system_id and the password must each be at most 64 characters of ASCII.")
        return "\0".join([*words, given.system_type, ""]).encode() + _VERSION_AND_ANY_ADDRESS

    def _tls_context(self) -> ssl.SSLContext | None:
        if self._settings.tls == "none":
            return None
        file = self._settings.ca_file
        try:
            return ssl.create_default_context(cafile=file and file.expanduser())
        except OSError:
            raise TryAgain(f"The ca_file {file} cannot be read as PEM certificates.") from None

    async def _keep_alive(self, session: Session) -> None:
        while not session.ended.is_set():
            with suppress(TryAgain):
                try:
                    await asyncio.wait_for(session.ended.wait(), self._settings.keep_alive)
                except TimeoutError:
                    await self._enquire(session)

    async def _enquire(self, session: Session) -> None:
        """A firewall that forgets a connection tells neither end, so silence ends the session."""
        try:
            async with asyncio.timeout(self._settings.timeout):
                status, _ = await session.ask(Command.ENQUIRE_LINK)
        except TimeoutError:
            session.end()
            raise TryAgain(f"{CENTRE} did not answer in {self._settings.timeout:g} s.") from None
        if status == statuses.NOT_BOUND:
            session.end()
            raise TryAgain(statuses.describe(status))
