"""Which of an alert's blocks a reader gets: one of each bulletin, in the best language it has."""

from typing import NamedTuple

from tocsin import cap
from tocsin.alerts.targeting import Bulletin
from tocsin.directory.models import Hub, fold
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import languages
from tocsin.tailoring.coverage import Portion
from tocsin.tailoring.kinds import Kind, Kinds


class Block(NamedTuple):
    info: cap.Info
    bulletin: Bulletin
    areas: dict[int, cap.Area]  # The reader's, by position.
    kind: Kind


def for_reader(portion: Portion, language: str, hub: Hub, kinds: Kinds) -> list[Block]:
    """A block is never left out for want of a translation."""
    chosen = []
    for bulletin, positions in portion.bulletins:
        info = languages.choose(bulletin.infos, language, hub)
        # A translation that has no ground of its own borrows the original's.
        areas = (info if len(info.areas) == len(bulletin.targets) else bulletin.infos[0]).areas
        own = {position: areas[position] for position in positions if position < len(areas)}
        chosen.append(Block(info, bulletin, own, kinds.of(bulletin)))
    understood = [block.bulletin for block in chosen if closeness(language, block.info.language)]
    return [
        block
        for block in chosen
        if closeness(language, block.info.language) or not any(_translates(block.info, b) for b in understood)
    ]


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
