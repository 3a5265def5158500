"""Connections to the mail server, opened as needed and used again."""

import asyncio
import ssl
from contextlib import suppress
from functools import cached_property

from aiosmtplib import SMTP, SMTPException, SMTPHeloError, SMTPResponseException

from tocsin.channels import tls
from tocsin.channels.base import TryAgain, reveal
from tocsin.channels.network import why_unreachable
from tocsin.channels.smtp.settings import USUAL_PORTS, SmtpSettings

GOODBYE_SECONDS = 1


class Pool:
    """Holds no more connections than there were mails in flight at once."""

    def __init__(self, settings: SmtpSettings) -> None:
        self._settings = settings
        self._idle: list[SMTP] = []

    def take_idle(self) -> SMTP | None:
        while self._idle:
            if (connection := self._idle.pop()).is_connected:
                return connection
        return None

    def put_back(self, connection: SMTP) -> None:
        self._idle.append(connection)

    async def open(self) -> SMTP:
        """A connection that is secured and logged in as the settings ask, or TryAgain."""
        connection = self._unconnected()
        try:
            await _connect(connection)
            if self._settings.tls == "starttls":
                await _start_tls(connection)
            if self._settings.username and self._settings.password:
                await _log_in(connection, reveal(self._settings.username), reveal(self._settings.password))
            elif connection.is_ehlo_or_helo_needed:
                await _greet(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    async def close(self) -> None:
        idle, self._idle = self._idle, []
        await asyncio.gather(*map(say_goodbye, idle))

    def _unconnected(self) -> SMTP:
        settings = self._settings
        return SMTP(
            hostname=settings.host,
            port=settings.port or USUAL_PORTS[settings.tls],
            use_tls=settings.tls == "tls",
            start_tls=False,
            tls_context=None if settings.tls == "none" else self._tls_context,
            local_hostname=settings.sender_domain,  # Looking up the machine's own name can take seconds.
            timeout=None,  # The channel times the whole send.
        )

    @cached_property
    def _tls_context(self) -> ssl.SSLContext:
        return tls.trusting(self._settings.ca_file)


async def _connect(connection: SMTP) -> None:
    try:
        await connection.connect()
    except SMTPResponseException as error:
        raise TryAgain(f"The mail server turned the connection away ({error.code}).") from None
    except (SMTPException, OSError) as error:
        raise TryAgain(f"The mail server cannot be reached: {why_unreachable(error)}.") from None


async def _greet(connection: SMTP) -> None:
    try:
        await connection.ehlo()
    except SMTPHeloError:
        if not connection.is_connected:
            raise
        await connection.helo()


async def _start_tls(connection: SMTP) -> None:
    await connection.ehlo()
    if not connection.supports_extension("starttls"):
        raise TryAgain("The mail server does not offer STARTTLS, which the tls setting requires.")
    try:
        await connection.starttls()
    except (SMTPException, OSError) as error:
        raise TryAgain(f"STARTTLS with the mail server failed: {why_unreachable(error)}.") from None


async def _log_in(connection: SMTP, username: str, password: str) -> None:
    await connection.ehlo()
    if not connection.supported_auth_methods:
        raise TryAgain("The mail server offers no login by password. Check the tls and port settings.")
    try:
        await connection.login(username, password)
    except SMTPResponseException as error:
        raise TryAgain(f"The mail server rejects the username or password ({error.code}).") from None


async def say_goodbye(connection: SMTP) -> None:
    with suppress(SMTPException, OSError):
        await connection.quit(timeout=GOODBYE_SECONDS)
    connection.close()
