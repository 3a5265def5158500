"""The hub's own words in each language."""

from collections.abc import Mapping
from typing import Any

from pydantic import field_validator

from tocsin import cap
from tocsin.formats.language_tags import closeness
from tocsin.profiles.field_words import FieldWords
from tocsin.profiles.files import Table, Text, not_among
from tocsin.profiles.inheritance import laid_over
from tocsin.profiles.last_mile_words import LastMile

LEVELS = list(dict.fromkeys(level.value for level in (*cap.Urgency, *cap.Severity, *cap.Certainty)))


class Words(Table):
    """What the hub adds to a warning, in one language."""

    exercise: Text
    test: Text
    update: Text
    cancelled: Text
    until: Text
    acknowledge: Text
    acknowledged: Text
    push_start: Text
    push_stop: Text
    push_on: Text
    push_blocked: Text
    push_failed: Text
    all_clear: Text
    all_clear_advice: Text
    false_alarm: Text
    false_alarm_advice: Text
    no_warnings: Text
    no_contact: Text
    last_mile: LastMile
    field: FieldWords
    levels: dict[str, Text] = {}  # By CAP's value. The three scales share only Unknown.

    @field_validator("levels")
    @classmethod
    def _are_caps(cls, levels: dict[str, str]) -> dict[str, str]:
        if unknown := [value for value in levels if value not in LEVELS]:
            raise ValueError(" ".join(not_among(value, LEVELS, "level") for value in unknown))
        return levels

    def level(self, value: str) -> str:
        """An urgency, a severity or a certainty, in plain words."""
        return self.levels.get(value, str(value))


def completed(given: Mapping[str, Any], inherited: Mapping[str, Words]) -> dict[str, Any]:
    """Fills the gaps in a file's words from the same language, else from English."""
    tables: dict[str, Any] = {tag: words.model_dump() for tag, words in inherited.items()}
    # English first and es before es-MX, so that each builds on the profile's own changes.
    for tag in sorted(given, key=lambda tag: (tag != "en", len(tag))):
        sound = [other for other, table in tables.items() if isinstance(table, dict)]
        nearest = max(sound, key=lambda other: (closeness(tag, other), other == "en"))
        tables[tag] = laid_over(tables[nearest], given[tag])
    return tables
