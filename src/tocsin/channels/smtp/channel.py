"""Sends each mail over a pooled connection, to one recipient."""

import asyncio
from dataclasses import dataclass

from aiosmtplib import (
    SMTP,
    SMTPException,
    SMTPRecipientRefused,
    SMTPResponseException,
    SMTPSenderRefused,
    SMTPStatus,
)

from tocsin.channels.base import Channel, Medium, Message, Refused, TryAgain
from tocsin.channels.smtp import mail, replies
from tocsin.channels.smtp.addresses import mailbox
from tocsin.channels.smtp.connections import Pool, say_goodbye
from tocsin.channels.smtp.settings import SmtpSettings


@dataclass(slots=True)
class _Attempt:
    recipient: str
    content: bytes
    maybe_sent: bool = False


class Smtp(Channel[SmtpSettings]):
    settings_type = SmtpSettings
    is_stateless = True

    def __init__(self, settings: SmtpSettings) -> None:
        super().__init__(settings)
        self._pool = Pool(settings)

    @property
    def medium(self) -> Medium:
        return Medium.EMAIL

    async def send(self, message: Message) -> None:
        recipient = _recipient_of(message)
        attempt = _Attempt(recipient, mail.write(message, recipient, self.settings))
        try:
            async with asyncio.timeout(self.settings.timeout):
                if not await self._sent_over_idle_connection(attempt):
                    await self._send_over(await self._pool.open(), attempt)
        except (SMTPException, OSError) as error:
            # Not chained: aiosmtplib's errors hold the recipient's address.
            raise self._failure(error, attempt) from None

    async def probe(self) -> None:
        """Connects, secures the line and logs in, as for a mail."""
        try:
            async with asyncio.timeout(self.settings.timeout):
                await say_goodbye(await self._pool.open())
        except (SMTPException, OSError) as error:
            raise TryAgain(str(self._failure(error, _Attempt("", b"")))) from None

    async def close(self) -> None:
        await self._pool.close()

    async def _sent_over_idle_connection(self, attempt: _Attempt) -> bool:
        """Servers end connections that are old or much used. That is no reason for a warning to wait."""
        if (connection := self._pool.take_idle()) is None:
            return False
        try:
            await self._send_over(connection, attempt)
        except (SMTPException, OSError) as error:
            if attempt.maybe_sent or not replies.is_about_the_connection(error):
                raise
            return False
        return True

    async def _send_over(self, connection: SMTP, attempt: _Attempt) -> None:
        try:
            await self._transact(connection, attempt)
        except BaseException:
            connection.close()  # It may be in the middle of a mail, and the next must not join that one.
            raise
        self._pool.put_back(connection)

    async def _transact(self, connection: SMTP, attempt: _Attempt) -> None:
        """`SMTP.mail` and `rcpt` would parse both addresses again, which takes a quarter of a mail's time."""
        sender, recipient = self.settings.sender, attempt.recipient
        options = () if recipient.isascii() else (_utf8_option(connection),)
        reply = await connection.execute_command(b"MAIL", f"FROM:<{sender}>".encode(), *options)
        if reply.code != SMTPStatus.completed:
            raise SMTPSenderRefused(reply.code, reply.message, sender)
        reply = await connection.execute_command(b"RCPT", f"TO:<{recipient}>".encode())
        if reply.code not in (SMTPStatus.completed, SMTPStatus.will_forward):
            raise SMTPRecipientRefused(reply.code, reply.message, recipient)
        attempt.maybe_sent = True
        await connection.data(attempt.content)

    def _failure(self, error: Exception, attempt: _Attempt) -> Refused | TryAgain:
        if isinstance(error, SMTPResponseException) and 400 <= error.code < 600:
            return replies.failure(error)
        if isinstance(error, TimeoutError):
            cause = f"The mail server did not answer in {self.settings.timeout:g} s."
        else:
            cause = "The mail server hung up, or did not answer in SMTP."
        return TryAgain(cause, maybe_sent=attempt.maybe_sent)


def _recipient_of(message: Message) -> str:
    try:
        return mailbox(message.address)
    except ValueError:
        raise Refused("The address is not an email address.") from None


def _utf8_option(connection: SMTP) -> bytes:
    if not connection.supports_extension("smtputf8"):
        raise Refused("The address is not in ASCII, and the mail server does not offer SMTPUTF8.")
    return b"SMTPUTF8"
