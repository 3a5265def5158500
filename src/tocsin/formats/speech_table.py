"""What `speakable.toml` and CLDR know of one language."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from babel import Locale
from babel.dates import format_date
from babel.units import format_unit

from tocsin.formats import locales
from tocsin.formats.language_tags import closeness

Readings = Mapping[str, str | Sequence[str]]


@dataclass(frozen=True, eq=False, kw_only=True)
class SpeechTable:
    locale: Locale | None
    units: Mapping[str, str]
    twelve_hours: bool = False
    hour_words: Sequence[str] = ()
    on_the_hour: str = ""
    past_the_hour: str = ""
    to: str = ""
    either: str = ""
    before_phone: Sequence[str] = ()
    after_phone: Sequence[str] = ()
    emergency_numbers: Sequence[str] = ()
    signs: Mapping[str, str] = field(default_factory=dict)
    also_when_joined: Mapping[str, str] = field(default_factory=dict)
    words: Readings = field(default_factory=dict)
    after_degrees: Readings = field(default_factory=dict)
    before_number: Readings = field(default_factory=dict)
    beside_number: Readings = field(default_factory=dict)

    def time(self, hour: int, minute: int) -> str:
        form = self.past_the_hour if minute else self.on_the_hour
        shown = (hour % 12 or 12) if self.twelve_hours else hour
        return form.format(hour=shown, minute=minute, half="AM" if hour % 24 < 12 else "PM")

    def date(self, day: date) -> str:
        return format_date(day, "long", self.locale)

    def measure(self, amount: str, unit: str) -> str:
        """The amount stays as written, since 1,500 is not the same number everywhere."""
        last = amount.split()[-1]
        count = int(last) if last.isdecimal() else 2.5  # It only chooses the plural form.
        words = format_unit(count, unit, "long", format="0.#", locale=self.locale)
        return " ".join(re.sub(r"\d+(?:\D\d)?", lambda _: amount, words, count=1).split())


@lru_cache(maxsize=256)
def table_for(language: str, own_words: tuple[tuple[str, str | tuple[str, ...]], ...] = ()) -> SpeechTable:
    """A regional table, such as en-IN, adds to that of its language."""
    languages = _shipped()["languages"]
    fitting = sorted((tag for tag in languages if closeness(language, tag) >= 2), key=len)
    merged: dict[str, Any] = {"units": _shipped()["units"]}
    for layer in (*(languages[tag] for tag in fitting), {"words": dict(own_words)}):
        for key, value in layer.items():
            merged[key] = merged.get(key, {}) | value if isinstance(value, dict) else value
    for key in ("units", "words", "before_number", "beside_number"):
        merged[key] = _with_capitals(merged.get(key, {}), shortest=2 if key == "units" else 3)
    return SpeechTable(locale=locales.find(language), **merged)


def any_of(words: Iterable[str]) -> str:
    """A pattern that tries the longest first, and matches nothing if there are none."""
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=len, reverse=True))) or '(?!)'})"


@cache
def _shipped() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("speakable.toml").read_text("utf-8"))


def _with_capitals(table: dict[str, Any], shortest: int) -> dict[str, Any]:
    """Short words are left out: MT is Montana, and not Mount."""
    return {key.upper(): value for key, value in table.items() if len(key.rstrip(".")) >= shortest} | table
