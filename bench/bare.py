"""The least that sends one text to a list of addresses: no ledger, no retries, no time limits.

Each has as many in flight as the hub's channel has by default, and runs on the same kind of event loop.
"""

import asyncio

import aiohttp
import aiosmtplib
import smpp34
import uvloop

from bench.gateway import Gateway
from tests.support.alerts import HEADLINE, INSTRUCTION
from tocsin.channels.kannel.channel import KannelSettings
from tocsin.channels.smpp.settings import SmppSettings
from tocsin.channels.smtp.settings import SmtpSettings

TEXT = f"{HEADLINE}. {INSTRUCTION}"
ACCOUNT = {"username": "u", "password": "p", "from": "1919"}


def run(loop, server: Gateway, addresses: list[str]) -> None:
    uvloop.run(loop(server, iter(addresses)))


async def over_http(server, phones):
    url, fixed = server.settings("kannel")["url"], ACCOUNT | {"text": TEXT}

    async def send():
        for phone in phones:
            async with session.get(url, params=fixed | {"to": phone}) as reply:
                await reply.read()

    async with aiohttp.ClientSession() as session:
        await _together(send, KannelSettings)


async def over_smpp(server, phones):
    centre, text = await smpp34.Client("127.0.0.1", server.smpp_port, "u", "p").connect(), TEXT.encode()

    async def send():
        for phone in phones:
            await centre.submit_sm(phone[1:], text, source_addr="1919")

    await _together(send, SmppSettings)
    await centre.unbind()


async def over_smtp(server, mailboxes):
    sender = server.settings("smtp")["sender"]

    async def send():
        async with aiosmtplib.SMTP(
            hostname="127.0.0.1", port=server.smtp_port, local_hostname="example.org", timeout=None
        ) as connection:
            for to in mailboxes:
                mail = f"From: {sender}\r\nTo: {to}\r\nSubject: {HEADLINE}\r\n\r\n{TEXT}\r\n"
                await connection.sendmail(sender, [to], mail.encode())

    await _together(send, SmtpSettings)


async def _together(send, settings):
    await asyncio.gather(*(send() for _ in range(settings.model_fields["concurrency"].default)))
