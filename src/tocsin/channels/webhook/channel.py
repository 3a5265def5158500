"""POSTs the alert, with the headers of Standard Webhooks."""

import time
from pathlib import Path
from typing import Literal

from pydantic import SecretStr, field_validator
from yarl import URL

from tocsin.channels.base import AreaSettings, Channel, Medium, Message, Refused, TryAgain, reveal
from tocsin.channels.fields import Secret, SecretUrl
from tocsin.channels.http import Client, may_have_acted, reveal_url
from tocsin.channels.tls import TlsSettings
from tocsin.channels.webhook import encryption
from tocsin.channels.webhook.signing import key_from, signature

# These judge the alert itself, or say that the partner has left. A login or a path can still be mended.
FINAL_STATUSES = frozenset({400, 409, 410, 413, 415, 422})


class WebhookSettings(TlsSettings, AreaSettings):
    url: SecretUrl
    secret: Secret | None = None
    language_codes: Literal["bcp47", "profile"] = "bcp47"
    inline_audio: bool = False
    inline_files: bool = False
    encrypt_for: Path | None = None  # The partner's certificate.

    @field_validator("secret")
    @classmethod
    def _gives_a_key(cls, secret: SecretStr | None) -> SecretStr | None:
        if secret is not None:
            key_from(secret.get_secret_value())
        return secret


class Webhook(Channel[WebhookSettings]):
    settings_type = WebhookSettings
    reads_broadcast = False

    def __init__(self, settings: WebhookSettings) -> None:
        super().__init__(settings)
        self._client = Client("The webhook", settings)

    @property
    def medium(self) -> Medium:
        return Medium.CAP

    async def send(self, message: Message) -> None:
        if not message.cap:
            raise Refused("There is no CAP alert that this webhook may have.")
        url, body = self._url(), self._body(message.cap)
        status, _ = await self._client.request("POST", url, body, self._headers(message, body))
        if status in FINAL_STATUSES:
            raise Refused(f"The webhook answered {status}.")
        if not 200 <= status < 300:
            raise TryAgain(f"The webhook answered {status}.", maybe_sent=may_have_acted(status))

    async def probe(self) -> None:
        # So that a missing library or certificate is found before an alert waits on it.
        self._body(b"<alert/>")
        await self._client.probe(self._url())

    async def close(self) -> None:
        await self._client.close()

    def _url(self) -> URL:
        url = reveal_url(self.settings.url)
        if self.settings.has_own_tls and url.scheme != "https":
            raise TryAgain(
                "The webhook has a ca_file or certificate_file, so its url must start with https://."
            )
        return url

    def _body(self, alert: bytes) -> bytes:
        return encryption.encrypted(alert, self.settings.encrypt_for) if self.settings.encrypt_for else alert

    def _headers(self, message: Message, body: bytes) -> dict[str, str]:
        now = str(int(time.time()))
        content_type = encryption.CONTENT_TYPE if self.settings.encrypt_for else "application/cap+xml"
        headers = {"Content-Type": content_type, "webhook-id": message.id, "webhook-timestamp": now}
        if self.settings.secret is not None:
            headers["webhook-signature"] = signature(_key(self.settings.secret), message.id, now, body)
        return headers


def _key(secret: SecretStr) -> bytes:
    try:
        return key_from(reveal(secret))
    except ValueError as error:
        raise TryAgain(f"The webhook's secret {error}.") from None
