"""The coach's thresholds and word lists: the shipped ones, under a profile's own `coach.toml`."""

import re
from functools import cache
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field, PositiveFloat, PositiveInt

from tocsin.formats.language_tags import in_language
from tocsin.profiles import files
from tocsin.profiles.files import Language, Table, Text
from tocsin.profiles.inheritance import laid_over

_DEFAULTS = Path(__file__).with_name("defaults.toml")

Code = Literal[
    "say-who",
    "say-what",
    "say-where",
    "say-when",
    "say-how-bad",
    "say-how-likely",
    "say-action",
    "opening-slow",
    "speech-mangled",
    "speech-ambiguous",
    "sms-character",
    "script-mismatch",
    "expires-past",
    "expires-far",
    "headline-wordy",
    "area-name-long",
    "shape-huge",
]
Cues = tuple[Text, ...]


class Vocabulary(Table):
    common: Cues = ()  # Words that show a text to be in this language, whatever its tag.
    no_danger: Cues = ()  # Some tests are sent as Actual.
    who: Cues = ()
    when: Cues = ()
    how_bad: Cues = ()
    how_likely: Cues = ()
    action: Cues = ()
    vague_events: Cues = ()
    vague_places: Cues = ()
    spoken: dict[Text, Text | Cues] = {}  # Adds to the abbreviations that speech knows.


class Settings(Table):
    off: tuple[Code, ...]
    opening_seconds: PositiveFloat
    spoken_characters_per_second: PositiveFloat
    vague_window_hours: PositiveFloat
    longest_days: PositiveFloat
    headline_characters: PositiveInt
    area_name_characters: PositiveInt
    largest_square_km: PositiveFloat
    sms_parts: PositiveInt
    speech: tuple[Literal["web", "date", "phone", "time", "clock", "unit", "word"], ...]
    heard_well: Cues
    twins: dict[Annotated[str, Field(min_length=1, max_length=1)], str]
    scripts: dict[str, Cues]
    other_scripts: dict[str, Cues]
    languages: dict[Language, Vocabulary]

    def vocabulary(self, language: str) -> Vocabulary:
        """Empty for a language with no lists."""
        return in_language(language, self.languages) or Vocabulary()


@cache
def load(folders: tuple[Path, ...] = ()) -> Settings:
    """Each folder's file is laid over those before it, and checked in turn, so a fault names it."""
    if not folders:
        return files.build(Settings, files.read(_DEFAULTS), _DEFAULTS)
    inherited, own = load(folders[:-1]), folders[-1] / "coach.toml"
    if not own.is_file():
        return inherited
    return files.build(Settings, laid_over(inherited.model_dump(), files.read(own)), own)


@cache
def pattern_of(cues: Cues) -> re.Pattern[str]:
    """Finds any of them in a text that is already in lower case."""
    forms = (re.escape(cue.lower()).replace(r"\*", r"\w*") for cue in cues)
    return re.compile(rf"(?<!\w)(?:{'|'.join(forms) or '(?!)'})(?!\w)")
