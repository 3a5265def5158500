"""The CAP that a recipient's own system takes: the alert, with just their blocks and areas."""

from dataclasses import replace
from functools import cached_property

from tocsin import cap
from tocsin.alerts.case import Case
from tocsin.directory.models import BARE, Hub, fold
from tocsin.tailoring import languages
from tocsin.tailoring.aggregation import Statement
from tocsin.tailoring.blocks import Block
from tocsin.tailoring.coverage import Share
from tocsin.tailoring.statements import Statements

# CAP requires addresses of a Private message, and the real ones are not this reader's to see.
_THOSE_WHO_HAD_IT = "earlier-recipients"


def as_exercise(info: cap.Info, hub: Hub) -> cap.Info:
    mark = languages.exercise_mark(info.language, hub)
    return replace(info, headline=f"{mark}: {info.headline or info.event}")


class Extracts:
    """An extract keeps the alert's sender, identifier and time, so that corrections' references hold."""

    def __init__(self, case: Case, statements: Statements) -> None:
        self._case = case
        self._statements = statements

    def of(self, share: Share, language: str, vocabulary: str) -> cap.Alert:
        blocks = self._statements.blocks(share.portion, language)
        infos = (self._info(block, share, language, vocabulary) for block in blocks)
        return replace(self._case.message, infos=tuple(infos))

    def outside_scope(self) -> cap.Alert:
        """Says that what they were sent is updated or cancelled, and nothing more."""
        whole = self._case.message
        return cap.Alert(
            identifier=whole.identifier,
            sender=whole.sender,
            sent=whole.sent,
            status=whole.status,
            msg_type=whole.msg_type,
            scope=cap.Scope.PRIVATE,
            addresses=(_THOSE_WHO_HAD_IT,),
            references=whole.references,
        )

    def _info(self, block: Block, share: Share, language: str, vocabulary: str) -> cap.Info:
        """Templates give the words. Levels, times and parameters stay as CAP has them."""
        info = replace(block.info, areas=tuple(self._area(block, at, share) for at in block.areas))
        if item := self._statements.templated(
            Statement([block]), share, language, vocabulary, BARE, exact=True
        ):
            info = replace(
                info,
                language=item.language,
                headline=item.headline,
                description=item.text or item.description,
                instruction=item.instruction,
            )
        return as_exercise(info, self._case.hub) if self._case.message.status is cap.Status.EXERCISE else info

    def _area(self, block: Block, position: int, share: Share) -> cap.Area:
        """Of an area that is a list of places, only the reader's. A shape is never redrawn."""
        area, target = block.areas[position], block.bulletin.targets[position]
        own = self._statements.namer.named_for(target, share)
        if target.shapes or not area.geocodes or own == target.places:
            return area
        geocodes = tuple(code for code in area.geocodes if own & self._places_of(code))
        names = self._statements.namer.listed(own, block.info.language)
        return replace(area, description=", ".join(names), geocodes=geocodes)

    def _places_of(self, geocode: cap.NamedValue) -> set[int]:
        scheme = fold(geocode.name)
        aliases = (
            fold(to) for alias, to in self._case.hub.profile.scheme_aliases.items() if fold(alias) == scheme
        )
        keys = ((name, fold(geocode.value)) for name in (scheme, *aliases))
        return {self._places[key] for key in keys if key in self._places}

    @cached_property
    def _places(self) -> dict[tuple[str, str], int]:
        areas = (area for info in self._case.message.infos for area in info.areas)
        return self._case.gazetteer.by_codes(code.value for area in areas for code in area.geocodes)
