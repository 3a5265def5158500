"""Requests to one Twilio account. Answers are never quoted: their words repeat the recipient's number."""

import base64
import json
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

from pydantic import field_validator

from tocsin.channels.base import PhoneSettings, Refused, TryAgain, reveal
from tocsin.channels.fields import Secret, SecretUrl
from tocsin.channels.http import Client, may_have_acted, reveal_url
from tocsin.channels.twilio import codes

E164 = re.compile(r"\+[1-9][0-9]{2,14}")
_ANSWER_BYTES = 32 * 1024  # An answer repeats the text, at up to twelve bytes a character.
_SID = re.compile(r"[A-Z]{2}[0-9a-fA-F]{32}")


class AccountSettings(PhoneSettings):
    url: SecretUrl
    account_sid: str
    auth_token: Secret

    @field_validator("account_sid")
    @classmethod
    def _is_an_account(cls, sid: str) -> str:
        if not is_sid(sid, "AC"):
            raise ValueError('must be "AC" and 32 hexadecimal digits, as Twilio\'s console shows it')
        return sid


def is_sid(text: str, prefix: str = "") -> bool:
    return text.startswith(prefix) and bool(_SID.fullmatch(text))


class Account:
    def __init__(self, settings: AccountSettings) -> None:
        self._settings = settings
        self._client = Client("Twilio", settings, answer_bytes=_ANSWER_BYTES)

    async def create(self, resource: str, to: str, fields: Mapping[str, str | int]) -> str:
        """Returns the SID of the new message or call."""
        if not E164.fullmatch(to):
            raise Refused("The address is not an international phone number.")
        body = urlencode({"To": to, **fields}, errors="replace").encode()
        sid = str((await self._request("POST", f"/{resource}.json", body)).get("sid"))
        if not is_sid(sid):
            raise TryAgain("The url answered, but not as Twilio does.", maybe_sent=True)
        return sid

    async def probe(self) -> None:
        status = (await self._request("GET", ".json")).get("status")
        if status in ("suspended", "closed"):
            raise TryAgain(f"The Twilio account is {status}.")
        if status != "active":
            raise TryAgain("The url answered, but not as Twilio does.")

    async def close(self) -> None:
        await self._client.close()

    async def _request(self, method: str, path: str, body: bytes | None = None) -> dict[str, Any]:
        sid = self._settings.account_sid
        login = base64.b64encode(f"{sid}:{reveal(self._settings.auth_token)}".encode()).decode()
        headers = {"Authorization": f"Basic {login}", "Content-Type": "application/x-www-form-urlencoded"}
        url = reveal_url(self._settings.url) / f"2010-04-01/Accounts/{sid}{path}"
        status, answer = await self._client.request(method, url, body, headers)
        fields = _fields(answer)
        if status >= 300:
            kind, meaning = codes.of_request(fields.get("code"))
            cause = f"Twilio answered {status}{meaning}."
            raise (
                kind(cause, maybe_sent=may_have_acted(status)) if issubclass(kind, TryAgain) else kind(cause)
            )
        return fields


def _fields(answer: bytes) -> dict[str, Any]:
    try:
        fields = json.loads(answer)
    except (ValueError, RecursionError):
        return {}
    return fields if isinstance(fields, dict) else {}
