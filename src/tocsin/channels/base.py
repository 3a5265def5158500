"""What every channel is given, declares and reports."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar, Generic, Protocol, TypeVar

from pydantic import BaseModel, ConfigDict, Field, SecretStr, field_validator

from tocsin.channels.broadcast import Broadcast, Shown
from tocsin.channels.speaker import PLAIN, Speaker

# Public: see docs/architecture.md.
__all__ = [
    "Answer",
    "AreaSettings",
    "Call",
    "Channel",
    "Ears",
    "Gone",
    "Limits",
    "Medium",
    "Message",
    "PhoneSettings",
    "Receipt",
    "Refused",
    "Reply",
    "Settings",
    "TryAddressAgain",
    "TryAgain",
    "Unanswered",
    "reveal",
]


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
    link: str = ""  # Where this reader can see the whole alert.
    leave_link: str = ""  # For the medium email: a POST to it stops the address's warnings.
    thread: str = ""  # The same for an alert and all its corrections. At most 32 letters and digits.
    broadcast: Broadcast | None = None  # For the medium cap. A test of the channel has one of status Test.
    # For the medium cap: every warning in force that this channel was given, oldest first. The call blocks.
    in_force: Callable[[], list[Broadcast]] = list
    # For the medium voice: the text spoken, as a WAV file. The call blocks, and raises Problem with no voice.
    speech: Callable[[], bytes] | None = None
    speech_url: str = ""  # The same, as an MP3 file that a gateway can fetch.
    speaker: Speaker = PLAIN  # For the media voice and cap.


@dataclass(frozen=True, slots=True)
class Receipt:
    """A gateway's final word on one message."""

    delivered: bool
    detail: str = ""
    acknowledged: bool = False  # A person or a device answered. Voicemail is neither.
    device: str = ""  # Which, of the many that one broadcast reaches.
    rings_again: bool = False  # A call found the number busy, or nobody there.


@dataclass(frozen=True, slots=True)
class Call:
    """A gateway's request to a message's `receipt_url`, or to the channel's address for replies."""

    url: str  # As the gateway called it, with its query.
    headers: Mapping[str, str]  # Names are in lower case.
    query: Mapping[str, str]
    form: Mapping[str, str]
    speaker: Speaker = PLAIN  # The hub's voices, for an answer that is spoken.


@dataclass(frozen=True, slots=True)
class Reply:
    """What someone wrote back."""

    address: str
    text: str
    reference: str = ""  # The gateway's own id for it, by which a repeat is known.


@dataclass(frozen=True, slots=True)
class Answer:
    receipt: Receipt | None = None  # None when the call tells nothing final.
    status: int = 200
    body: bytes = b""
    content_type: str = "text/plain"
    reply: Reply | None = None


class Ears(Protocol):
    """Where a channel tells what comes in on a connection of its own. Each call returns once it is stored."""

    async def receipt(self, receipt: Receipt, *, message_id: str = "", reference: str = "") -> None:
        """Names the message by its id, or by the reference that `send` returned. It may come before that."""

    async def reply(self, address: str, text: str) -> None: ...

    async def heartbeat(self, device: str, detail: str = "") -> None: ...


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


class Unanswered(Refused):
    """The phone rang, or was busy. It is rung again only as often as the channel's `redials` allows."""


class Gone(Refused):
    """The address has ceased to exist, and is to be taken off every recipient."""


def variable_named_by(secret: SecretStr) -> str | None:
    """The NAME of a secret written as `env:NAME`."""
    written = secret.get_secret_value()
    return written.removeprefix("env:") if written.startswith("env:") else None


def unset_variables(settings: BaseModel) -> list[str]:
    names = (variable_named_by(value) for _, value in settings if isinstance(value, SecretStr))
    return sorted({name for name in names if name and not os.environ.get(name)})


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
    probe_seconds: float = Field(default=60, gt=0)


class AreaSettings(Settings):
    """Of a channel of the medium cap. Without these, it is given Actual alerts alone."""

    exercises: bool = False
    test_partner: bool = False


class PhoneSettings(Settings):
    """Of a channel of the medium sms or voice."""

    prefixes: str = ""  # How the numbers that it can reach begin. Empty means that it can reach any.

    @property
    def prefix_list(self) -> tuple[str, ...]:
        return tuple(self.prefixes.replace(",", " ").split())

    @field_validator("prefixes")
    @classmethod
    def _begin_numbers(cls, prefixes: str) -> str:
        if not all(re.fullmatch(r"\+[0-9]{1,15}", one) for one in prefixes.replace(",", " ").split()):
            raise ValueError('must be the beginnings of international numbers, as in "+9477, +9476"')
        return prefixes


S = TypeVar("S", bound=Settings)


class Channel(ABC, Generic[S]):
    """One way out. It names each failure; pace, retries and the ledger are the sender's business."""

    settings_type: ClassVar[type[Settings]]
    # False for a kind that passes on the CAP alone. It gets no Broadcast, whose ground is slow to work out.
    reads_broadcast: ClassVar[bool] = True
    # True if any number of workers may each run it at once. Otherwise one worker runs it at a time.
    is_stateless: ClassVar[bool] = False
    reply_query: ClassVar[str] = ""  # What the gateway must add to the channel's address for replies.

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
        return unset_variables(self.settings)

    @abstractmethod
    async def send(self, message: Message) -> str | None:
        """Returns once the gateway has the message, or raises TryAgain or Refused within the timeout.

        It may return the gateway's own reference for the message. `settings.concurrency` calls run at once.
        """

    @abstractmethod
    async def close(self) -> None: ...

    async def listen(self, ears: Ears) -> None:
        """Runs until it is cancelled, for kinds that hear receipts, replies or heartbeats. It reconnects."""

    async def probe(self) -> None:
        """Checks the link without sending anyone anything, and raises TryAgain if it is down."""

    @property
    def can_probe(self) -> bool:
        return type(self).probe is not Channel.probe

    @property
    def can_listen(self) -> bool:
        return type(self).listen is not Channel.listen

    def declines(self, broadcast: Broadcast) -> str:
        """Why this channel will not carry the alert; empty if it will."""
        return ""

    def carried(self, message: Message) -> Broadcast:
        """For the `send` of the medium cap. Raises Refused for what the channel declines."""
        if message.broadcast is None:
            raise Refused("There is no alert to carry.")
        if why := self.declines(message.broadcast):
            raise Refused(why)
        return message.broadcast

    def preview(self, broadcast: Broadcast) -> list[Shown]:
        """What would go out, when that is not just the CAP. It connects to nothing."""
        return []

    @property
    def passes_on_cap(self) -> bool:
        """Whether the CAP itself goes out. If not, drills score what `preview` shows."""
        return type(self).preview is Channel.preview

    def answer(self, call: Call) -> Answer:
        """Reads a call to `receipt_url`. It runs in the web server, on an instance that sends nothing."""
        return Answer(self.read_receipt({**call.query, **call.form}))

    def read_reply(self, call: Call) -> Answer:
        """Reads a call to the channel's address for replies, as `answer` does, into `Answer.reply`."""
        return Answer(status=404)

    @property
    def can_read_replies(self) -> bool:
        return type(self).read_reply is not Channel.read_reply

    @staticmethod
    def read_receipt(fields: Mapping[str, str]) -> Receipt | None:
        """Reads a call to `receipt_url`; None when it tells nothing final."""
        return None
