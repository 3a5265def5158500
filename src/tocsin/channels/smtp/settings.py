"""The keys of an smtp channel."""

from contextlib import suppress
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from tocsin.channels.base import Settings
from tocsin.channels.fields import Host, Secret
from tocsin.channels.smtp.addresses import mailbox

USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}


class SmtpSettings(Settings):
    host: Host
    port: int | None = Field(default=None, ge=1, le=65535)
    tls: Literal["starttls", "tls", "none"] = "starttls"
    username: Secret | None = None
    password: Secret | None = None
    sender: str
    sender_name: str = Field(default="", max_length=200)
    ca_file: Path | None = None
    attach_cap: bool = False
    # Each mail in flight holds a connection, and mail servers allow a client only a few.
    concurrency: int = Field(default=8, ge=1, le=500)
    # Many servers pause before they greet, and scan a mail before they accept it.
    timeout: float = Field(default=30, gt=0)

    @property
    def sender_domain(self) -> str:
        return self.sender.partition("@")[2]

    @field_validator("sender")
    @classmethod
    def _is_a_bare_address(cls, sender: str) -> str:
        with suppress(ValueError):
            if (address := mailbox(sender)).isascii():
                return address
        raise ValueError('must be an address alone, as in "warnings@example.org"; a name goes in sender_name')

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if (self.username is None) != (self.password is None):
            raise ValueError("username and password must be given together")
        if self.ca_file and self.tls == "none":
            raise ValueError('ca_file has no use with tls = "none"')
        return self
