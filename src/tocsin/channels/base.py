"""What every channel is given, declares and reports."""

import os
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Generic, TypeVar

from pydantic import BaseModel, ConfigDict, Field, SecretStr


class Medium(StrEnum):
    SMS = "sms"
    EMAIL = "email"
    VOICE = "voice"
    PUSH = "push"
    CAP = "cap"  # The alert itself, for another system rather than for a person.
    URL = "url"  # A recipient's tailored alert, for a system at their own web address.


@dataclass(slots=True, kw_only=True)
class Message:
    id: str  # The same on every retry. Letters, digits and hyphens; unique across hubs.
    address: str
    subject: str
    text: str
    language: str
    priority: int  # 0, routine, to 3, the most urgent.
    expires_at: float  # Seconds since the epoch.
    cap: bytes = b""  # The signed alert; empty when this reader may not have it.
    receipt_url: str = ""  # Where the gateway reports on this message. It has no query.


@dataclass(frozen=True, slots=True)
class Receipt:
    """A gateway's final word on one message."""

    delivered: bool
    detail: str = ""


@dataclass(frozen=True, slots=True)
class Limits:
    sms_parts: int | None = None


class TryAgain(Exception):
    """It may work later. `maybe_sent` says that the gateway could have taken the message all the same."""

    def __init__(self, cause: str, *, maybe_sent: bool = False) -> None:
        super().__init__(cause)
        self.maybe_sent = maybe_sent


class TryAddressAgain(TryAgain):
    """The gateway works, but cannot reach this address for now."""


class Refused(Exception):
    """This message will never be taken, however often it is offered."""


def variable_named_by(secret: SecretStr) -> str | None:
    """The NAME of a secret written as `env:NAME`."""
    written = secret.get_secret_value()
    return written.removeprefix("env:") if written.startswith("env:") else None


def reveal(secret: SecretStr) -> str:
    """Call this only in order to send: commands that merely read the set-up may lack the variable."""
    name = variable_named_by(secret)
    if name is None:
        return secret.get_secret_value()
    if not os.environ.get(name):
        raise TryAgain(f"The environment variable {name} is not set.")
    return os.environ[name]


class Settings(BaseModel):
    """A channel's keys in the setup file. Secrets are `SecretStr` fields."""

    model_config = ConfigDict(extra="forbid", frozen=True, hide_input_in_errors=True, allow_inf_nan=False)

    per_second: float | None = Field(default=None, gt=0)
    concurrency: int = Field(default=64, ge=1, le=500)
    timeout: float = Field(default=10, gt=0)


S = TypeVar("S", bound=Settings)


class Channel(ABC, Generic[S]):
    """One way out. It names each failure; pace, retries and the ledger are the sender's business."""

    settings_type: ClassVar[type[Settings]]

    def __init__(self, settings: S) -> None:
        """Connects to nothing, so that limits can be read without an event loop."""
        self.settings = settings

    @property
    @abstractmethod
    def medium(self) -> Medium: ...

    @property
    def limits(self) -> Limits:
        return Limits()

    def missing_secrets(self) -> list[str]:
        """The environment variables that the settings name and that are unset or empty."""
        names = (variable_named_by(value) for _, value in self.settings if isinstance(value, SecretStr))
        return sorted({name for name in names if name and not os.environ.get(name)})

    @abstractmethod
    async def send(self, message: Message) -> None:
        """Returns once the gateway has the message, or raises TryAgain or Refused within the timeout.

        Up to `settings.concurrency` calls run at once.
        """

    @abstractmethod
    async def close(self) -> None: ...

    @staticmethod
    def read_receipt(fields: Mapping[str, str]) -> Receipt | None:
        """Reads a call to `receipt_url`; None when it tells nothing final."""
        return None
