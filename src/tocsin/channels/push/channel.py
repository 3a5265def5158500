"""POSTs to each browser's push service. One service's trouble says nothing about the others."""

import time
from collections.abc import Mapping
from functools import cached_property

from pydantic import Field, SecretStr, field_validator

from tocsin.channels.base import (
    Channel,
    Gone,
    Medium,
    Message,
    Receipt,
    Refused,
    TryAddressAgain,
    TryAgain,
    reveal,
    variable_named_by,
)
from tocsin.channels.fields import Secret
from tocsin.channels.guard import Guard, GuardedSettings
from tocsin.channels.http import Client, may_have_acted
from tocsin.channels.push import payload, vapid
from tocsin.channels.push.subscription import Subscription
from tocsin.errors import Problem

_PEER = "The push service"
_GONE_STATUSES = frozenset({404, 410})
_FINAL_STATUSES = frozenset({400, 413})
_LONGEST_TTL_SECONDS = 28 * 24 * 3600  # Google's limit.


class PushSettings(GuardedSettings):
    contact: str = Field(max_length=254)
    private_key: Secret | None = None  # The hub fills in its own.
    receipts: bool = True

    @field_validator("contact")
    @classmethod
    def _is_a_mailbox(cls, contact: str) -> str:
        name, _, domain = contact.removeprefix("mailto:").partition("@")
        if not name or "." not in domain or len(contact.split()) > 1:
            raise ValueError("must be an email address, at which push services can reach you")
        return f"{name}@{domain}"

    @field_validator("private_key")
    @classmethod
    def _is_a_key(cls, key: SecretStr | None) -> SecretStr | None:
        if key is not None and variable_named_by(key) is None:
            vapid.read_key(key.get_secret_value())
        return key


class Push(Channel[PushSettings]):
    settings_type = PushSettings
    is_stateless = True

    def __init__(self, settings: PushSettings) -> None:
        super().__init__(settings)
        self._client = Client(_PEER, settings)

    @property
    def medium(self) -> Medium:
        return Medium.PUSH

    @cached_property
    def identity(self) -> vapid.Identity:
        if self.settings.private_key is None:
            raise TryAgain("The channel has no private_key.")
        try:
            return vapid.Identity(reveal(self.settings.private_key), self.settings.contact)
        except ValueError as error:
            raise TryAgain(f"The private_key {error}.") from None

    def admit(self, subscription: Subscription) -> None:
        """Raises a Problem for a subscription that could never be sent to."""
        Guard(self.settings.allow_networks).check(subscription.url)
        if subscription.url.scheme != "https" and not self.settings.allow_networks:
            raise Problem("The subscription's endpoint must start with https://.")

    async def send(self, message: Message) -> None:
        try:
            to = Subscription.from_address(message.address)
        except Problem as problem:
            raise Refused(str(problem)) from None
        headers = self._headers(message, to)
        body = _encrypted(payload.of(message, with_receipt=self.settings.receipts), to)
        try:
            status, _ = await self._client.request("POST", to.url, body, headers)
        except TryAgain as failure:
            raise TryAddressAgain(str(failure), maybe_sent=failure.maybe_sent) from None
        if status in _GONE_STATUSES:
            raise Gone("The browser is no longer subscribed, and has been taken off the list.")
        if status in _FINAL_STATUSES:
            raise Refused(f"{_PEER} answered {status}.")
        if not 200 <= status < 300:
            hint = " Has the key changed, or is the hub's clock wrong?" if status in (401, 403) else ""
            raise TryAddressAgain(f"{_PEER} answered {status}.{hint}", maybe_sent=may_have_acted(status))

    async def close(self) -> None:
        await self._client.close()

    @staticmethod
    def read_receipt(fields: Mapping[str, str]) -> Receipt | None:
        return Receipt(delivered=True) if "shown" in fields else None

    def _headers(self, message: Message, to: Subscription) -> dict[str, str]:
        if ":" in (to.url.raw_host or ""):
            raise Refused("VAPID cannot name a push service by its IPv6 address.")
        seconds_left = max(0, int(message.expires_at - time.time()))
        return {
            "Authorization": self.identity.authorization(str(to.url.origin())),
            "Content-Encoding": "aes128gcm",
            "Content-Type": "application/octet-stream",
            "TTL": str(min(seconds_left, _LONGEST_TTL_SECONDS)),
            # Anything less than high may wait until a sleeping phone wakes.
            "Urgency": "high" if message.priority else "normal",
        } | ({"Topic": message.thread} if message.thread else {})


def _encrypted(plain: bytes, to: Subscription) -> bytes:
    # Late, as it brings in `requests`, which planning and pages have no use for.
    from pywebpush import WebPusher  # type: ignore[import-untyped]

    pusher = WebPusher({"endpoint": to.endpoint, "keys": {"p256dh": to.p256dh, "auth": to.auth}})
    return bytes(pusher.encode(plain)["body"])
