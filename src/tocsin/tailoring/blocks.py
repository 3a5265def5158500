"""Which of an alert's blocks a reader gets: one of each bulletin, in the best language it has."""

from typing import NamedTuple

from tocsin import cap
from tocsin.alerts.targeting import Bulletin, Target
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Hub, fold
from tocsin.formats.language_tags import closeness
from tocsin.geo import relations
from tocsin.tailoring import languages
from tocsin.tailoring.coverage import Portion
from tocsin.tailoring.kinds import Kind, Kinds


class Block(NamedTuple):
    info: cap.Info
    bulletin: Bulletin
    areas: dict[int, cap.Area]  # The reader's, by position.
    kind: Kind

    @property
    def targets(self) -> list[Target]:
        return [self.bulletin.targets[position] for position in self.areas]


def for_reader(
    portion: Portion, language: str, hub: Hub, kinds: Kinds, gazetteer: Gazetteer | None = None
) -> list[Block]:
    """A block is never left out for want of a translation."""
    chosen = []
    for bulletin, positions in portion.bulletins:
        info = languages.choose(bulletin.infos, language, hub)
        # A translation that has no ground of its own borrows the original's.
        areas = (info if len(info.areas) == len(bulletin.targets) else bulletin.infos[0]).areas
        own = {position: areas[position] for position in positions if position < len(areas)}
        chosen.append(Block(info, bulletin, own, kinds.of(bulletin)))
    gazetteer = gazetteer or Gazetteer()
    understood = [block for block in chosen if closeness(language, block.info.language)]
    return [
        block
        for block in chosen
        if closeness(language, block.info.language) or not _is_said(block, understood, gazetteer)
    ]


def _is_said(block: Block, understood: list[Block], gazetteer: Gazetteer) -> bool:
    """Whether the reader is told the same of all its ground. A region may have a language to itself."""
    alike = [other for other in understood if _translates(block.info, other.bulletin)]
    if not alike:
        return False
    told = [target for other in alike for target in other.targets]
    places = {place for target in told for place in target.places}
    ground = [*(shape for target in told for shape in target.shapes), *gazetteer.ground(places).values()]
    for target in block.targets:
        others = target.places - gazetteer.with_descendants(places)
        outlines = [gazetteer.ground([place]).values() for place in others]
        pieces = [*target.shapes, *(outline for some in outlines for outline in some)]
        if not all(outlines) or not all(
            any(relations.overlaps(shape, piece, relations.SURVEYED) for shape in ground) for piece in pieces
        ):
            return False
    return True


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
