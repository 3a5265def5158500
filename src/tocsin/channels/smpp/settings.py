"""The keys of an smpp channel."""

import re
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, SecretStr, field_validator, model_validator

from tocsin.channels.base import PhoneSettings, variable_named_by
from tocsin.channels.fields import DEFAULT_SMS_PARTS, Host, Secret, SmsParts

USUAL_PORTS = {"none": 2775, "tls": 3550}
# SMPP allows 15 characters for the one and 8 for the other, but many centres issue longer ones.
LOGIN = re.compile("[ -~]{1,64}")

Alphabet = Literal["gsm", "latin1"]
ReceiptIds = Literal["same", "decimal", "hex"]


class SmppSettings(PhoneSettings):
    host: Host
    port: int | None = Field(default=None, ge=1, le=65535)
    tls: Literal["none", "tls"] = "none"
    ca_file: Path | None = None
    system_id: Secret
    password: Secret
    system_type: str = Field(default="", pattern="^[ -~]{0,12}$")
    bind: Literal["transceiver", "pair", "transmitter"] = "transceiver"
    sender: str
    sender_ton: int | None = Field(default=None, ge=0, le=6)
    sender_npi: int | None = Field(default=None, ge=0, le=18)
    max_parts: SmsParts = DEFAULT_SMS_PARTS
    alphabet: Alphabet = "gsm"
    validity: Literal["relative", "absolute"] = "relative"
    receipts: bool = True
    receipt_ids: ReceiptIds = "same"
    keep_alive: float = Field(default=30, gt=0)
    # The window: a text's parts go in turn, so each text in flight has one request unanswered.
    concurrency: int = Field(default=10, ge=1, le=500)

    @field_validator("sender")
    @classmethod
    def _fits_an_sms(cls, sender: str) -> str:
        if not re.fullmatch(r"\+?[0-9]{1,20}|[!-~][ -~]{0,10}", sender):
            raise ValueError("must be a number, or a name of at most 11 characters of ASCII")
        return sender

    @field_validator("system_id", "password")
    @classmethod
    def _fits_a_bind(cls, secret: SecretStr) -> SecretStr:
        if variable_named_by(secret) is None and not LOGIN.fullmatch(secret.get_secret_value()):
            raise ValueError("must be at most 64 characters of ASCII")
        return secret

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.ca_file and self.tls == "none":
            raise ValueError('ca_file has no use with tls = "none"')
        return self
