"""The keys of a broker, and those of an mqtt channel."""

import re
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from tocsin import cap
from tocsin.channels.announcements import ServingSettings
from tocsin.channels.base import Settings
from tocsin.channels.fields import Host, Secret

_USUAL_PORTS = {"tls": 8883, "none": 1883}


class BrokerSettings(Settings):
    host: Host
    port: int | None = Field(default=None, ge=1, le=65535)
    tls: Literal["tls", "none"] = "tls"
    username: Secret | None = None
    password: Secret | None = None
    ca_file: Path | None = None
    concurrency: int = Field(default=1, ge=1, le=500)  # A Cancel must not overtake its alert.

    @property
    def usual_port(self) -> int:
        return self.port or _USUAL_PORTS[self.tls]

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.password and not self.username:
            raise ValueError("a password needs a username")
        if self.ca_file and self.tls == "none":
            raise ValueError('ca_file has no use with tls = "none"')
        return self


class MqttSettings(BrokerSettings, ServingSettings):
    prefix: str = Field(default="tocsin", max_length=200)
    alarm_severity: cap.Severity = cap.Severity.SEVERE
    silent_minutes: int = Field(default=60, ge=0, le=525_600)  # 0 means that no device raises an alarm.
    # An alert for a whole country is a message for each of its villages.
    timeout: float = Field(default=60, gt=0)

    @field_validator("prefix")
    @classmethod
    def _begins_a_topic(cls, prefix: str) -> str:
        if not re.fullmatch(r"[\w.-]+(/[\w.-]+)*", prefix, re.ASCII):
            raise ValueError(
                'must be letters, digits, ".", "_" and "-", with "/" between, as in "coast/sirens"'
            )
        return prefix
