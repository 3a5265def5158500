"""What a reader is shown of an alert, in their language."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from django.utils import timezone

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.models import Alert, State
from tocsin.directory.models import Hub
from tocsin.formats.fitting import one_line
from tocsin.noticeboard.postings import Part, Posting
from tocsin.noticeboard.reach import Verdict
from tocsin.noticeboard.spots import Spot
from tocsin.tailoring import blocks, content, languages
from tocsin.tailoring.coverage import Portion
from tocsin.tailoring.kinds import Kinds

_TONES = {"Extreme": "red", "Severe": "orange", "Moderate": "yellow"}


class Standing(StrEnum):
    IN_FORCE = "in_force"
    ALL_CLEAR = "all_clear"
    ENDED = "ended"
    CANCELLED = "cancelled"
    REPLACED = "replaced"


@dataclass(frozen=True)
class Entry:
    alert: Alert
    part: Part
    info: cap.Info
    headline: str
    description: str
    instruction: str
    note: str
    areas: tuple[str, ...]
    standing: Standing
    is_test: bool
    level: str
    tone: str
    gravity: int
    verdict: Verdict

    @property
    def warns(self) -> bool:
        return self.standing is Standing.IN_FORCE and not self.is_test

    @property
    def is_over(self) -> bool:
        return self.standing not in (Standing.IN_FORCE, Standing.ALL_CLEAR)

    @property
    def area(self) -> str:
        return ", ".join(self.areas)

    @property
    def rank(self) -> tuple[bool, int, bool, int]:
        """Higher comes first."""
        return not self.is_over, self.verdict, self.warns, self.gravity


def standing_of(alert: Alert, now: datetime) -> Standing:
    if alert.state == State.CANCELLED or alert.msg_type == cap.MsgType.CANCEL:
        return Standing.CANCELLED
    if alert.state == State.SUPERSEDED:
        return Standing.REPLACED
    return Standing.IN_FORCE if alert.state == State.RELEASED and alert.expires_at > now else Standing.ENDED


def of(alert: Alert, posting: Posting, language: str, hub: Hub, spot: Spot | None = None) -> list[Entry]:
    """One for each part. With no spot, every part concerns the reader."""
    judged = {part: part.reach.verdict(spot) if spot else Verdict.YES for part in posting.parts}
    # A translation stands in for its original only where both concern the reader alike.
    found = (
        entry
        for verdict in set(judged.values())
        for entry in _worded(
            alert, posting, [p for p in judged if judged[p] is verdict], verdict, language, hub
        )
    )
    return sorted(found, key=lambda entry: entry.rank, reverse=True)


def merged(entries: list[Entry]) -> list[Entry]:
    """For a list: those of one alert that differ only in their areas become one."""
    alike: dict[object, Entry] = {}
    for one in entries:
        key = one.alert.pk, one.headline, one.instruction, one.level, one.rank, one.part.expires_at
        first = alike.setdefault(key, one)
        alike[key] = replace(first, areas=tuple(dict.fromkeys(first.areas + one.areas)))
    return list(alike.values())


def _worded(
    alert: Alert, posting: Posting, parts: list[Part], verdict: Verdict, language: str, hub: Hub
) -> Iterator[Entry]:
    message, profile, now = posting.message, hub.profile, timezone.now()
    by_bulletin = {id(part.bulletin): part for part in parts}
    portion = Portion([(part.bulletin, list(range(len(part.bulletin.targets)))) for part in parts])
    mark, words = profile.test_mark(message, language), languages.words(language, hub)
    for info, bulletin, areas, _ in blocks.for_reader(portion, language, hub, Kinds(message, profile)):
        part = by_bulletin[id(bulletin)]
        item = content.Item(info.language, one_line(info.headline or info.event))
        item.description, item.instruction = info.description.strip(), info.instruction.strip()
        if message.msg_type is cap.MsgType.CANCEL:
            item = content.as_cancelled(item, posting.said_before)
        standing = _standing(alert, part, now)
        tone = profile.level_of(info).tone or _TONES.get(info.severity, "blue")
        if mark or standing is not Standing.IN_FORCE:
            tone = "green" if standing is Standing.ALL_CLEAR and not mark else "grey"
        yield Entry(
            alert=alert,
            part=part,
            info=info,
            headline=f"{mark}: {item.headline}" if mark else item.headline,
            description=item.description,
            instruction=item.instruction,
            note=message.note,
            areas=tuple(dict.fromkeys(filter(None, (one_line(one.description) for one in areas.values())))),
            standing=standing,
            is_test=bool(mark),
            level=next(iter(profile.level_said(info, language)), words.level(info.severity)),
            tone=tone,
            gravity=timing.priority(message, info),
            verdict=verdict,
        )


def _standing(alert: Alert, part: Part, now: datetime) -> Standing:
    if (standing := standing_of(alert, now)) is not Standing.IN_FORCE:
        return standing
    if part.expires_at <= now:
        return Standing.ENDED
    return Standing.ALL_CLEAR if part.kind.stands_down else standing
