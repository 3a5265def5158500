"""What one reader is told, before it is laid out for a medium."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, replace

from tocsin import cap
from tocsin.alerts import timing
from tocsin.alerts.targeting import Bulletin
from tocsin.directory.models import Hub, fold
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import languages
from tocsin.tailoring.fitting import one_line


@dataclass(frozen=True)
class Item:
    """One bulletin as one reader sees it."""

    language: str
    headline: str
    event: str = ""
    description: str = ""
    instruction: str = ""
    area: str = ""
    time: str = ""
    info: cap.Info | None = None
    bulletin: Bulletin | None = None

    @property
    def action(self) -> str:
        return self.instruction or self.description


def items(message: cap.Alert, share: list[tuple[Bulletin, list[int]]], language: str, hub: Hub) -> list[Item]:
    """The reader's share of the alert, gravest first. Language never outranks danger."""

    def is_understood(info: cap.Info) -> bool:
        return closeness(language, info.language) > 0

    chosen = [(languages.choose(bulletin.infos, language, hub), bulletin, areas) for bulletin, areas in share]
    understood = [bulletin for info, bulletin, _ in chosen if is_understood(info)]
    kept = [c for c in chosen if is_understood(c[0]) or not any(_translates(c[0], b) for b in understood)]
    kept.sort(key=lambda c: (-timing.priority(message, c[0]), -closeness(hub.language, c[0].language)))
    return [_item(info, bulletin, areas, hub) for info, bulletin, areas in kept]


def _translates(info: cap.Info, bulletin: Bulletin) -> bool:
    """Whether a block says the same in a language that the bulletin lacks, with its ground drawn apart."""
    first = bulletin.infos[0]
    return (
        (info.urgency, info.severity, info.certainty) == (first.urgency, first.severity, first.certainty)
        and bool(
            bulletin.events & {fold(info.event)}
            or (info.event_codes and info.event_codes == first.event_codes)
        )
        and not any(closeness(info.language, other.language) for other in bulletin.infos)
    )


def stands_down(message: cap.Alert, info: cap.Info) -> bool:
    """Whether a block ends a warning. Not every sender marks that with AllClear."""
    if cap.ResponseType.ALL_CLEAR in info.response_types:
        return True
    is_over = info.urgency is cap.Urgency.PAST or cap.ResponseType.NONE in info.response_types
    return is_over and message.msg_type is cap.MsgType.UPDATE


def first_area(share: list[tuple[Bulletin, list[int]]]) -> str:
    names = (b.infos[0].areas[at].description for b, areas in share for at in areas if at < len(b.targets))
    return one_line(next(names, ""))


def as_cancelled(item: Item, said_before: Collection[str]) -> Item:
    """A Cancel often copies the warning. "Evacuate now" must not be said again beside "cancelled"."""
    return replace(
        item,
        description="" if item.description in said_before else item.description,
        instruction="" if item.instruction in said_before else item.instruction,
        time="",
    )


def fingerprint(told: list[Item], *more: str) -> str:
    """Equal for two messages only when nothing that matters to the reader differs."""
    facts: list[object] = [*map(one_line, more)]
    for item in told:
        facts += map(one_line, (item.headline, item.description, item.instruction, item.area, item.time))
        if info := item.info:
            facts += [info.event, info.urgency, info.severity, info.certainty, info.response_types]
            facts.append(info.onset and info.onset.timestamp())
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:32]


def _item(info: cap.Info, bulletin: Bulletin, areas: list[int], hub: Hub) -> Item:
    located = info if len(info.areas) == len(bulletin.targets) else bulletin.infos[0]
    names = [
        one_line(located.areas[position].description) for position in areas if position < len(located.areas)
    ]
    until = languages.words(info.language, hub).until
    return Item(
        language=info.language,
        headline=one_line(info.headline or info.event),
        event=one_line(info.event),
        description=info.description.strip(),
        instruction=info.instruction.strip(),
        area=", ".join(dict.fromkeys(filter(None, names))),
        time=until.replace("{time}", languages.local_time(info.expires, info.language, hub))
        if info.expires and cap.ResponseType.ALL_CLEAR not in info.response_types
        else "",
        info=info,
        bulletin=bulletin,
    )
