"""A profile's `[[wide_codes]]`: geocodes that stand for imported places with other codes."""

import re
from typing import NamedTuple, Self

from pydantic import model_validator

from tocsin.profiles.files import Table, Text


class Meaning(NamedTuple):
    """The places of a scheme whose codes begin with the prefix. Both are folded."""

    scheme: str
    prefix: str
    widens: str

    def holds(self, other: "Meaning") -> bool:
        return self.scheme == other.scheme and other.prefix.startswith(self.prefix)


class WideCode(Table):
    scheme: Text
    pattern: re.Pattern[str]
    prefix: str  # \1 is the pattern's first group.
    widens: str = ""  # Said when those places hold more than the code does. {value} is the code.

    @model_validator(mode="after")
    def _prefix_can_be_filled(self) -> Self:
        try:
            self.pattern.sub(self.prefix, "")
        except (re.error, IndexError) as error:
            raise ValueError(f"prefix: {error}.") from None
        return self

    def meaning(self, code: str) -> Meaning | None:
        if not (match := self.pattern.fullmatch(code.strip())):
            return None
        prefix = match.expand(self.prefix).casefold()
        return Meaning(self.scheme.casefold(), prefix, self.widens.replace("{value}", match[0]))
