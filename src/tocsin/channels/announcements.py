"""What an alert says to the places that one channel serves."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from pydantic import TypeAdapter

from tocsin import cap
from tocsin.cap.references import format_reference
from tocsin.channels.base import AreaSettings
from tocsin.channels.broadcast import Broadcast, Words
from tocsin.formats import fitting
from tocsin.formats.language_tags import nearest

STAMP = "%Y%m%dT%H%M%SZ"


@dataclass(frozen=True, kw_only=True)
class Announcement:
    """One thing that an alert says, and where. It may tell the coast to leave and the hills to prepare."""

    words: dict[str, Words]
    places: frozenset[str]
    expires_at: float
    event: str = ""
    severity: cap.Severity = cap.Severity.UNKNOWN
    urgency: cap.Urgency = cap.Urgency.UNKNOWN
    certainty: cap.Certainty = cap.Certainty.UNKNOWN
    warns: bool = False  # Not so of a Cancel, an all-clear, an exercise or any test.

    @property
    def gravity(self) -> tuple[bool, int, int]:
        """Unknown might be anything, so it ranks in the middle."""
        return self.warns, self.severity.rank or cap.Severity.MODERATE.rank, self.urgency.rank

    def sounds_alarm(self, mildest: str) -> bool:
        return self.warns and self.severity.reaches(mildest)


STORED = TypeAdapter(tuple[Announcement, ...])


class ServingSettings(AreaSettings):
    areas: str = ""  # Codes, with commas between. Empty means everywhere.

    @property
    def area_list(self) -> list[str]:
        return [code.strip() for code in self.areas.split(",") if code.strip()]

    def served(self, places: Iterable[str]) -> set[str]:
        wanted = {code.casefold() for code in self.area_list}
        return {code for code in places if not wanted or code.casefold() in wanted}

    def why_not(self, broadcast: Broadcast) -> str:
        """A correction is carried wherever it applies, since what it corrects was."""
        is_exempt = not self.areas.strip() or broadcast.earlier or broadcast.alert.status is cap.Status.TEST
        if is_exempt or self.served(broadcast.places):
            return ""
        return f"The alert touches none of the areas that the channel serves: {self.areas}."


def every(broadcast: Broadcast) -> list[Announcement]:
    """With the channel's own marks: an Update is not marked as one where the warning never went."""
    whole = dict(broadcast.words)
    if not broadcast.announcements:
        return [Announcement(words=whole, places=broadcast.places, expires_at=broadcast.expires_at)]

    def marked(words: dict[str, Words]) -> dict[str, Words]:
        return {tag: said._replace(mark=whole[nearest(tag, whole)].mark) for tag, said in words.items()}

    return [replace(one, words=marked(one.words)) for one in broadcast.announcements]


def told(broadcast: Broadcast, settings: ServingSettings, language: str | None) -> dict[str, list[Words]]:
    """By language: the nearest, or every one. Nothing is left out for want of translation."""
    ours = [one for one in every(broadcast) if settings.areas and settings.served(one.places)]
    ours = ours or every(broadcast)
    languages = list(dict.fromkeys(tag for one in ours for tag in one.words))
    chosen = [nearest(language, languages)] if language else languages
    return {tag: [one.words[nearest(tag, one.words)] for one in ours] for tag in chosen}


def sentence(words: Words) -> str:
    return words.mark + fitting.sentences([words.headline, words.action, words.area, words.time])


def within(words: Words, length: int) -> Words:
    """Each part keeps its beginning."""
    return Words(words.mark, *fitting.share_out(words[1:], lambda cut: len(fitting.sentences(cut)) <= length))


def key(alert: cap.Alert) -> str:
    """Stands for the alert in a topic or a file's name, where a sender's own words would not be safe."""
    return hashlib.sha256(format_reference(alert.reference).encode()).hexdigest()[:16]


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).strftime(STAMP)
