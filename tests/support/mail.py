"""A real mail server on loopback: aiosmtpd, with certificates from a throw-away authority."""

import asyncio
import email
import email.policy
import ssl
from contextlib import contextmanager
from email.message import EmailMessage
from typing import NamedTuple

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.support.command import free_port

SILENCE = "say nothing"
HANG_UP = "hang up"


class Mail(NamedTuple):
    to: str  # From the envelope.
    message: EmailMessage

    @property
    def text(self):
        """The plain body, with line feeds for line ends and none after the last line."""
        return self.message.get_body(("plain",)).get_content().replace("\r\n", "\n").removesuffix("\n")


class MailServer:
    """`faults` maps MAIL, RCPT or DATA to what happens instead, once each: a reply, SILENCE or HANG_UP."""

    def __init__(self, settings):
        self.settings = settings
        self.mails = []
        self.raw_mails = []
        self.connections = set()
        self.faults = {"MAIL": [], "RCPT": [], "DATA": []}

    async def handle_MAIL(self, server, session, envelope, address, options):  # noqa: N802
        self.connections.add(session.peer)
        if self.faults["MAIL"]:
            return await _act_out(self.faults["MAIL"].pop(0), server)
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if self.faults["RCPT"]:
            return await _act_out(self.faults["RCPT"].pop(0), server)
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.faults["DATA"]:
            return await _act_out(self.faults["DATA"].pop(0), server)
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.raw_mails.append(envelope.content)
        self.mails += [Mail(to, message) for to in envelope.rcpt_tos]
        return "250 OK"


async def _act_out(fault, server):
    if fault == HANG_UP:
        server.transport.abort()
    if fault in (SILENCE, HANG_UP):
        await asyncio.Event().wait()  # aiosmtpd cancels this when the connection ends.
    return fault


@contextmanager
def real_smtp(*, tls="none", login=None, **aiosmtpd_options):
    """`tls` is the channel's setting of that name. `login` is the (username, password) that it knows."""
    server = MailServer(
        {"host": "127.0.0.1", "port": free_port(), "tls": tls, "sender": "warnings@example.org"}
    )
    authority = trustme.CA()
    options = _tls_options(tls, authority) | _login_options(login, tls) | aiosmtpd_options
    controller = Controller(server, "127.0.0.1", server.settings["port"], server_hostname="mail", **options)
    with authority.cert_pem.tempfile() as ca_file:
        if tls != "none":
            server.settings["ca_file"] = ca_file
        if login:
            server.settings["username"], server.settings["password"] = login
        controller.start()
        try:
            yield server
        finally:
            controller.stop()


def _tls_options(tls, authority):
    if tls == "none":
        return {}
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    return {"ssl_context": context} if tls == "tls" else {"tls_context": context, "require_starttls": True}


def _login_options(login, tls):
    if not login:
        return {}

    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login.decode(), given.password.decode()) == login, handled=False)

    # aiosmtpd counts only STARTTLS as TLS, and warns if it is told to demand a login without.
    upgraded = tls == "starttls"
    return {"authenticator": check, "auth_required": upgraded, "auth_require_tls": upgraded}
