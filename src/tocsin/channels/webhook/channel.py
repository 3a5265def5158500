"""POSTs the alert, with the headers of Standard Webhooks."""

import time
from typing import Literal

from pydantic import SecretStr, field_validator

from tocsin.channels.base import Channel, Medium, Message, Refused, Settings, TryAgain, reveal
from tocsin.channels.fields import Secret, SecretUrl
from tocsin.channels.http import Client, may_have_acted, reveal_url
from tocsin.channels.webhook.signing import key_from, signature

# These judge the alert itself, or say that the partner has left. A login or a path can still be mended.
FINAL_STATUSES = frozenset({400, 409, 410, 413, 415, 422})


class WebhookSettings(Settings):
    url: SecretUrl
    secret: Secret | None = None
    language_codes: Literal["bcp47", "profile"] = "bcp47"
    inline_audio: bool = False

    @field_validator("secret")
    @classmethod
    def _gives_a_key(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is not None:
            key_from(secret.get_secret_value())
        return secret


class Webhook(Channel[WebhookSettings]):
    settings_type = WebhookSettings

    def __init__(self, settings: WebhookSettings) -> None:
        super().__init__(settings)
        self._client = Client("The webhook", settings)

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    async def send(self, message: Message) -> None:
        if not message.cap:
            raise Refused("There is no CAP alert that this webhook may have.")
        url = reveal_url(self.settings.url)
        status, _ = await self._client.request("POST", url, message.cap, self._headers(message))
        if status in FINAL_STATUSES:
            raise Refused(f"The webhook answered {status}.")
        if not 200 <= status < 300:
            raise TryAgain(f"The webhook answered {status}.", maybe_sent=may_have_acted(status))

    async def close(self) -> None:
        await self._client.close()

    def _headers(self, message: Message) -> dict[str, str]:
        now = str(int(time.time()))
        headers = {"Content-Type": "application/cap+xml", "webhook-id": message.id, "webhook-timestamp": now}
        if self.settings.secret is not None:
            headers["webhook-signature"] = signature(_key(self.settings.secret), message.id, now, message.cap)
        return headers


def _key(secret: SecretStr) -> bytes:
    try:
        return key_from(reveal(secret))
    except ValueError as error:
        raise TryAgain(f"The webhook's secret {error}.") from None
