"""A profile's `[ipaws]` table."""

from string import Formatter
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from pydantic import Field, PositiveFloat, PositiveInt, field_validator

from tocsin import cap
from tocsin.errors import Problem
from tocsin.formats.language_tags import nearest
from tocsin.geo.budget import Budget
from tocsin.profiles.files import Language, Table, Text

if TYPE_CHECKING:
    from tocsin.profiles import Profile

SAME = "SAME"
SHORT_TEXT, LONG_TEXT = "CMAMtext", "CMAMlongtext"
WEA, EAS = "WEA", "EAS"
WEA_PARTS = ("source", "guidance", "hazard", "location", "time")


class WeaWords(Table):
    pattern: Text  # A line for each sentence.
    location: Text
    here: Text
    until: Text
    guidance: dict[cap.ResponseType, Text]
    shorter: dict[Text, str] = {}  # Tried on the source's name when room is short.

    @field_validator("pattern")
    @classmethod
    def _has_every_part(cls, pattern: str) -> str:
        if {name for _, name, _, _ in Formatter().parse(pattern) if name is not None} != set(WEA_PARTS):
            raise ValueError(f"It needs these blanks and no others: {', '.join(WEA_PARTS)}.")
        return pattern


class Ipaws(Table):
    shapes: PositiveInt
    points: int = Field(ge=5)
    decimals: int = Field(ge=1, le=8)
    longest_tower_range_km: PositiveFloat
    eas_characters: PositiveInt
    zones: tuple[ZoneInfo, ...]
    originators: dict[str, Text]
    places: dict[str, Text] = {}  # By location code, for those that the hub has not imported.
    words: dict[Language, WeaWords] = Field(min_length=1)

    @property
    def budget(self) -> Budget:
        return Budget(self.shapes, self.points, self.decimals)

    def language_for(self, language: str) -> str:
        """The nearest that has words, else the first."""
        return nearest(language, self.words)

    def words_for(self, language: str) -> WeaWords:
        return self.words[self.language_for(language)]


def of(profile: "Profile") -> Ipaws:
    if profile.ipaws is None:
        raise Problem("This profile has no [ipaws] table, so it cannot say what WEA or EAS would carry.")
    return profile.ipaws
