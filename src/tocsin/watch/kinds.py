"""The keys of each kind of source."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from tocsin import cap
from tocsin.channels.fields import Host, Secret, SecretUrl, is_web_address
from tocsin.channels.guard import Networks
from tocsin.directory.setup.schema import Texts
from tocsin.directory.setup.values import one_of
from tocsin.watch.reading.report import COLOURS

LEVELS = {**{level.value: level for level in reversed(cap.Severity) if level.rank}, **COLOURS}

Minutes = Annotated[int, Field(ge=0, le=366 * 24 * 60)]
Port = Annotated[int, Field(ge=1, le=65535)]


def position(text: str) -> cap.Point:
    found = re.fullmatch(r" *(-?\d+(?:\.\d+)?)[ ,]+(-?\d+(?:\.\d+)?) *", text)
    if not found or abs(float(found[1])) > 90 or abs(float(found[2])) > 180:
        raise ValueError('must be a latitude and a longitude, as in "6.93, 79.85"')
    return cap.Point(float(found[1]), float(found[2]))


def _check_position(value: object) -> str:
    text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
    position(text)
    return text


def _check_archive(url: str) -> str:
    if not is_web_address(url) or "{identifier}" not in url:
        raise ValueError('must be like "https://example.org/cap/{identifier}.xml"')
    return url


class Keys(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        hide_input_in_errors=True,
        allow_inf_nan=False,
        coerce_numbers_to_str=True,
    )


class Rule(Keys):
    """An item must meet every key that is given."""

    events: Texts = []
    min_magnitude: float | None = Field(default=None, le=10)
    min_level: Annotated[str, one_of(LEVELS)] | None = None
    areas: Texts = []
    near: Annotated[str, BeforeValidator(_check_position)] | None = None
    within_km: float | None = Field(default=None, ge=0, le=20_000)
    words: Texts = []

    @model_validator(mode="after")
    def _distance_has_both_ends(self) -> Self:
        if self.within_km is not None and not (self.near or self.areas):
            raise ValueError("within_km needs near or areas to measure from")
        if self.near and not self.within_km:
            raise ValueError("near needs within_km")
        return self


class Watched(Rule):
    """A source of items."""

    rules: list[Rule] = []
    silent_minutes: Minutes = 0


class Polled(Keys):
    every_seconds: int = Field(default=60, ge=1, le=24 * 3600)
    timeout: float = Field(default=20, gt=0, le=300)


class Relaying(Keys):
    relay_as: str = ""


class Feed(Polled, Watched):
    url: SecretUrl
    allow_networks: Networks = ""


class CapFeed(Feed, Relaying):
    archive_url: Annotated[str, AfterValidator(_check_archive)] | None = None


class Usgs(Feed):
    silent_minutes: Minutes = 60


class Gdacs(Feed):
    silent_minutes: Minutes = 24 * 60


class Mailbox(Polled, Watched, Relaying):
    host: Host
    port: Port | None = None
    tls: Literal["tls", "starttls", "none"] = "tls"
    ca_file: Path | None = None
    username: Secret
    password: Secret
    folder: str = "INBOX"
    senders: Texts = []


class Sensor(Watched):
    pass


class Clock(Polled):
    host: Host
    port: Port = 123
    max_drift_seconds: float = Field(default=5, gt=0)
    every_seconds: int = Field(default=900, ge=1, le=24 * 3600)
    timeout: float = Field(default=5, gt=0, le=300)


KINDS: dict[str, type[Keys]] = {
    "cap": CapFeed,
    "usgs": Usgs,
    "gdacs": Gdacs,
    "imap": Mailbox,
    "sensor": Sensor,
    "ntp": Clock,
}
