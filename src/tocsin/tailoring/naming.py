"""What a reader's areas are called."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache

from tocsin import cap
from tocsin.alerts.targeting import Target
from tocsin.directory.gazetteer import Gazetteer
from tocsin.formats.fitting import one_line
from tocsin.formats.language_tags import closeness
from tocsin.tailoring.blocks import Block
from tocsin.tailoring.coverage import Share


class Namer:
    def __init__(self, gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._above = cache(lambda place: gazetteer.with_ancestors([place]))
        self._name = cache(self._name_in)

    def areas(
        self, blocks: Iterable[Block], share: Share, language: str, *, exact: bool, as_described: bool
    ) -> str:
        """The places that the reader follows or lives in, or else the alert's own descriptions.

        `exact` names a province's districts in its place, for what may not hold for all of it.
        `as_described` keeps the description for a reader who follows none of the area's places.
        """
        names: list[str] = []
        for block in blocks:
            for position, area in block.areas.items():
                target = block.bulletin.targets[position]
                followed = self._followed(target, share, exact=exact) if share.followed else set()
                is_named = area.geocodes and (followed or not as_described)
                places = self._with_homes(followed, target, share) if is_named else set()
                names += self._names(places, area, target, language) or [one_line(area.description)]
        return ", ".join(dict.fromkeys(filter(None, names)))

    def named_for(self, target: Target, share: Share) -> set[int]:
        """Those of an area's geocoded places that concern the reader."""
        own = self._with_homes(self._followed(target, share, exact=True), target, share)
        return {above for place in own for above in self._above(place) & target.places}

    def listed(self, places: Iterable[int], language: str) -> list[str]:
        return sorted(self._name(place, language)[0] for place in places)

    def _followed(self, target: Target, share: Share, *, exact: bool) -> set[int]:
        found = {place for place in share.followed if self._above(place) & target.places}
        for named in target.places:
            if around := self._above(named) & share.followed:
                found |= {named} if exact else around
        return found

    def _with_homes(self, followed: set[int], target: Target, share: Share) -> set[int]:
        own = followed | (share.homes & target.places)
        # Someone whom only its shape reaches may be in none of the area's places.
        return own or (set() if target.shapes else set(target.places))

    def _names(self, places: set[int], area: cap.Area, target: Target, language: str) -> list[str]:
        if len(places) == 1 and places == target.places:
            name, is_translated = self._name(next(iter(places)), language)
            if not is_translated and _script(area.description) not in ("", _script(name)):
                return []  # The alert spells the place in the reader's script, and the directory cannot.
            return [name]
        return self.listed(places, language)

    def _name_in(self, place: int, language: str) -> tuple[str, bool]:
        """The name, and whether it is one in that language."""
        names = self._gazetteer.names(place)
        tag = max(names, key=lambda tag: closeness(language, tag) if tag else 0.5)
        return names[tag], bool(tag)


@lru_cache(maxsize=4096)
def _script(text: str) -> str:
    return next((unicodedata.name(c, "").partition(" ")[0] for c in text if c.isalpha()), "")
