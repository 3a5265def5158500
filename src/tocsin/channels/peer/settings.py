"""A peer's keys. They are apart from the channel, since intake reads them and has no use for HTTP."""

from pydantic import Field

from tocsin.channels.base import AreaSettings
from tocsin.channels.fields import Secret, SecretUrl


class PeerSettings(AreaSettings):
    url: SecretUrl  # The other hub's own address, with no path to its API.
    token: Secret  # Made by the other hub.
    agency: str = Field(min_length=1)  # The agency of this hub whose token the other hub holds.
    answers_for: str = ""  # Its agencies and other addresses, with commas between them.
    concurrency: int = Field(default=1, ge=1, le=500)  # One at a time keeps alerts in their order.
    timeout: float = Field(default=30, gt=0)
