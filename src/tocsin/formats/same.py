"""The header of Specific Area Message Encoding (47 CFR 11.31), and its location codes."""

import math
import re
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from tocsin.errors import Problem

MOST_LOCATIONS = 31
STATION_LENGTH = 8
LONGEST_PERIOD = timedelta(hours=99, minutes=30)
# By the first digit of a location code.
PARTS = ("", "northwest", "north", "northeast", "west", "central", "east", "southwest", "south", "southeast")


class Location(NamedTuple):
    """PSSCCC. County 000 is the whole state, and state 00 with it is the nation."""

    part: int
    state: str
    county: str

    @classmethod
    def read(cls, code: str) -> "Location | None":
        digits = re.fullmatch("([0-9])([0-9]{2})([0-9]{3})", code.strip())
        if not digits or (digits[2] == "00" and digits[0] != "000000"):
            return None
        return cls(int(digits[1]), digits[2], digits[3])

    def __str__(self) -> str:
        return f"{self.part}{self.state}{self.county}"

    @property
    def whole(self) -> "Location":
        return self._replace(part=0)

    @property
    def is_county(self) -> bool:
        return self.county != "000"

    @property
    def is_nation(self) -> bool:
        return self.state == "00"

    def holds(self, other: "Location") -> bool:
        return self.is_nation or (self.state == other.state and self.county in ("000", other.county))


def station_id(name: str) -> str:
    """Padded to eight characters. Dash and plus separate the header's fields, so a dash becomes a stroke."""
    written = name.strip().replace("-", "/")
    if not written or len(written) > STATION_LENGTH:
        raise Problem(
            f'The station id "{name}" has {len(written)} characters. Give it 1 to {STATION_LENGTH}, '
            "such as a call sign, or the start of the place's name and the service's initials."
        )
    if barred := [sign for sign in written if sign == "+" or not " " <= sign <= "~"]:
        raise Problem(f'The station id "{name}" cannot hold "{barred[0]}". Use ASCII, without a plus sign.')
    return written.ljust(STATION_LENGTH)


def valid_period(duration: timedelta) -> timedelta:
    """Rounded up, so that it never ends early: to quarters within an hour, and to half hours beyond."""
    if not timedelta(0) < duration <= LONGEST_PERIOD:
        raise Problem("A SAME header needs an alert that ends after it is sent, and within 99.5 hours.")
    step = timedelta(minutes=15 if duration <= timedelta(hours=1) else 30)
    return step * math.ceil(duration / step)


def header(
    originator: str,
    event: str,
    locations: Sequence[Location],
    *,
    sent: datetime,
    expires: datetime,
    station: str,
) -> str:
    """The locations keep their order, by which receivers know a message that they have heard before."""
    hours, minutes = divmod(valid_period(expires - sent) // timedelta(minutes=1), 60)
    places = "-".join(map(str, locations[:MOST_LOCATIONS]))
    issued = f"{sent.astimezone(UTC):%j%H%M}"
    return f"ZCZC-{originator}-{event}-{places}+{hours:02}{minutes:02}-{issued}-{station_id(station)}-"
