"""The keys of a sip channel."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from tocsin.channels.calling import CallSettings
from tocsin.channels.fields import Secret


def _made_of(signs: str, example: str) -> AfterValidator:
    """These are written into baresip's files and commands, where other signs have meanings."""

    def check(text: str) -> str:
        if not (text and text.isascii() and all(each.isalnum() or each in signs for each in text)):
            raise ValueError(f'may hold only letters, digits and the signs {signs}, as in "{example}"')
        return text

    return AfterValidator(check)


Host = Annotated[str, _made_of(".-", "pbx.example.org")]


class SipSettings(CallSettings):
    concurrency: int = Field(default=4, ge=1, le=100)
    host: Host
    port: int = Field(default=5060, ge=1, le=65535)
    transport: Literal["udp", "tcp"] = "udp"
    domain: Host | None = None
    sender: Annotated[str, _made_of("+._-", "+94112000000")]
    username: Annotated[str, _made_of("+._-@", "tocsin")] | None = None
    password: Secret | None = None
    registers: bool = False
    # The start of a number, and what the line wants dialled in its place.
    strip: str = Field(default="", pattern=r"^(\+[0-9]*)?$")
    dial_prefix: str = Field(default="", pattern=r"^[0-9*]*$")

    @model_validator(mode="after")
    def _has_a_whole_login(self) -> Self:
        if self.username and not self.password:
            raise ValueError("a username needs a password")
        return self

    def as_dialled(self, number: str) -> str:
        return self.dial_prefix + number.removeprefix(self.strip) if number.startswith(self.strip) else number
