"""What one reader is told, before it is laid out for a medium."""

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from tocsin import cap
from tocsin.directory.models import Hub
from tocsin.formats.fitting import one_line
from tocsin.tailoring import languages, measurements
from tocsin.tailoring.coverage import Portion
from tocsin.tailoring.kinds import Kind


@dataclass(eq=False, slots=True)
class Item:
    """One statement as one reader sees it."""

    language: str
    headline: str
    event: str = ""
    description: str = ""
    instruction: str = ""
    area: str = ""
    time: str = ""
    info: cap.Info | None = None
    facts: tuple[str, ...] = ()  # The hazard's attributes, each with its label.
    onset: str = ""
    described_area: str = ""  # In the alert's own words, for a medium with room for both.
    detail: str = ""  # A template's description, which even a short text carries.
    text: str = ""  # A template's one text, which stands for all the rest.
    stands_down: bool = False
    is_templated: bool = False  # In parts, which may have named the place and the time already.

    @property
    def action(self) -> str:
        return self.instruction or self.description


def item(message: cap.Alert, info: cap.Info, kind: Kind, area: str, language: str, hub: Hub) -> Item:
    """The block's own words, with what the hub adds to them in the given language."""
    told = Item(
        language=language,
        headline=one_line(info.headline or info.event),
        event=one_line(info.event),
        description=info.description.strip(),
        instruction=info.instruction.strip(),
        area=area,
        info=info,
        stands_down=kind.stands_down,
    )
    if info.expires and cap.ResponseType.ALL_CLEAR not in info.response_types:
        end = languages.local_time(info.expires, language, hub)
        told.time = languages.words(language, hub).until.replace("{time}", end)
    if not kind.stands_down:
        measured = measurements.labelled(info, kind.hazard, language, hub)
        told.facts = (*hub.profile.level_said(info, language), *measured)
        if info.onset and info.onset > message.sent:
            start = languages.local_time(info.onset, language, hub)
            is_said = any(fact.endswith(start) for fact in told.facts)
            told.onset = "" if is_said else measurements.beginning(info, language, hub)
    return told


def first_area(portion: Portion) -> str:
    names = (
        bulletin.infos[0].areas[at].description
        for bulletin, positions in portion.bulletins
        for at in positions
        if at < len(bulletin.targets)
    )
    return one_line(next(names, ""))


def said_in(messages: Iterable[cap.Alert]) -> set[str]:
    """The paragraphs of their descriptions and instructions."""
    return {
        paragraph
        for message in messages
        for info in message.infos
        for text in (info.description, info.instruction)
        for paragraph in text.strip().split("\n\n")
    }


def as_cancelled(item: Item, said_before: Collection[str]) -> Item:
    """A Cancel often copies the warning. "Evacuate now" must not be said again beside "cancelled"."""

    def news(text: str) -> str:
        return (
            "" if text in said_before else "\n\n".join(p for p in text.split("\n\n") if p not in said_before)
        )

    return replace(
        item,
        description=news(item.description),
        instruction=news(item.instruction),
        time="",
        facts=(),
        onset="",
    )


def fingerprint(told: list[Item], *more: str) -> str:
    """Equal for two messages only when nothing that matters to the reader differs."""
    facts = [*more]
    for item in told:
        facts += item.headline, item.description, item.instruction, item.area, item.time, item.text
        facts += item.facts
        if info := item.info:
            facts += info.event, info.urgency, info.severity, info.certainty, *info.response_types
            facts.append(str(info.onset and info.onset.timestamp()))
    return hashlib.sha256(one_line(" \0 ".join(facts)).encode()).hexdigest()[:32]
