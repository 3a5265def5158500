"""Hands each text to Kannel with one GET. Whatever texts have in common is encoded once."""

import time
from collections.abc import Mapping
from functools import cached_property, lru_cache
from urllib.parse import quote, urlencode

from pydantic import Field
from yarl import URL

from tocsin.channels.base import (
    Answer,
    Call,
    Channel,
    Limits,
    Medium,
    Message,
    PhoneSettings,
    Receipt,
    Refused,
    TryAgain,
    reveal,
)
from tocsin.channels.fields import DEFAULT_SMS_PARTS, PHONE_NUMBER, Secret, SecretUrl, SmsParts
from tocsin.channels.http import Client, reveal_url
from tocsin.channels.kannel import answers, receipts, replies
from tocsin.formats.sms import is_gsm7, pad_surrogate_pairs

# The longest validity that an SMS can state is 63 weeks.
LONGEST_VALIDITY_MINUTES = 63 * 7 * 24 * 60


class KannelSettings(PhoneSettings):
    url: SecretUrl
    username: Secret
    password: Secret
    sender: str = Field(min_length=1)
    smsc: str | None = Field(default=None, min_length=1)
    max_parts: SmsParts = DEFAULT_SMS_PARTS
    receipts: bool = True


class Kannel(Channel[KannelSettings]):
    settings_type = KannelSettings
    is_stateless = True
    reply_query = replies.QUERY

    def __init__(self, settings: KannelSettings) -> None:
        super().__init__(settings)
        self._client = Client("The SMS gateway", settings)

    @property
    def medium(self) -> Medium:
        return Medium.SMS

    @property
    def limits(self) -> Limits:
        return Limits(sms_parts=self.settings.max_parts)

    async def send(self, message: Message) -> None:
        if not PHONE_NUMBER.fullmatch(message.address):  # A space would begin a second recipient.
            raise Refused("The address is not a phone number.")
        status, answer = await self._client.request("GET", self._url_for(message))
        if not answers.is_acceptance(status, answer):
            raise answers.failure(status, answer)

    async def probe(self) -> None:
        """A request with no recipient and no text. Kannel checks the login before it finds them missing."""
        status, answer = await self._client.request("GET", _with_query(*self._account))
        if not (status == 400 or answers.is_acceptance(status, answer)):
            raise TryAgain(str(answers.failure(status, answer)))

    def read_reply(self, call: Call) -> Answer:
        return replies.read(call)

    async def close(self) -> None:
        await self._client.close()

    @staticmethod
    def read_receipt(fields: Mapping[str, str]) -> Receipt | None:
        return receipts.read(fields)

    def _url_for(self, message: Message) -> URL:
        url, account = self._account
        query = (
            f"{account}&to={message.address.replace('+', '%2B')}&{_text_query(message.text)}"
            f"&priority={message.priority}&validity={_minutes_left(message.expires_at)}"
        )
        if message.receipt_url and self.settings.receipts:
            query += receipts.query(message.receipt_url)
        return _with_query(url, query)

    @cached_property
    def _account(self) -> tuple[URL, str]:
        """The gateway's address, and the query that every request begins with."""
        settings = self.settings
        account = {
            "username": reveal(settings.username),
            "password": reveal(settings.password),
            "from": settings.sender,
            "charset": "UTF-8",
        }
        if settings.smsc:
            account["smsc"] = settings.smsc
        url = reveal_url(settings.url)
        own_query = f"{url.raw_query_string}&" if url.raw_query_string else ""
        return url, own_query + urlencode(account)


def _with_query(url: URL, encoded: str) -> URL:
    """`URL.with_query` would encode it again, and `URL` would parse it."""
    return URL.build(
        scheme=url.scheme, authority=url.raw_authority, path=url.raw_path, query_string=encoded, encoded=True
    )


@lru_cache(maxsize=1024)
def _text_query(text: str) -> str:
    coding = 0 if is_gsm7(text) else 2
    return f"coding={coding}&text={quote(pad_surrogate_pairs(text), safe='', errors='replace')}"


def _minutes_left(expires_at: float) -> int:
    """Rounded down, so as not to outlive the alert, but never to 0, which is no validity to rely on."""
    return max(1, int(min((expires_at - time.time()) / 60, LONGEST_VALIDITY_MINUTES)))
