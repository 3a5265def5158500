"""Which of an alert's areas concern a given home or a followed place.

Each area of each bulletin is one bit of a mask, so that a person's share of the alert is a single
integer and everyone with the same share gets the same text.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import shapely
from django.db.models import Exists, OuterRef
from shapely.geometry.base import BaseGeometry

from tocsin.alerts.targeting import Bulletin, Target
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area, Recipient
from tocsin.geo import relations


class Coverage:
    def __init__(self, bulletins: Sequence[Bulletin], gazetteer: Gazetteer) -> None:
        self._gazetteer = gazetteer
        self._spans: list[tuple[Bulletin, range]] = []
        self._masks: dict[Target, int] = defaultdict(int)
        start = 0
        for bulletin in bulletins:
            # A bulletin with no area still needs a bit: Private alerts and corrections deliver it.
            span = range(start, start + max(1, len(bulletin.targets)))
            self._spans.append((bulletin, span))
            for bit, target in zip(span, bulletin.targets, strict=False):
                if target:
                    self._masks[target] |= 1 << bit
            start = span.stop
        self.whole_alert = (1 << max(1, start)) - 1
        self.everywhere = sum(self._masks.values())

    def mask_of(self, bulletins: Iterable[Bulletin]) -> int:
        wanted = set(map(id, bulletins))
        return sum((1 << s.stop) - (1 << s.start) for bulletin, s in self._spans if id(bulletin) in wanted)

    def share(self, mask: int) -> list[tuple[Bulletin, list[int]]]:
        """The bulletins in a mask, each with the positions of its areas that are in it."""
        shares = [(b, [bit - span.start for bit in span if mask >> bit & 1]) for b, span in self._spans]
        return [(bulletin, areas) for bulletin, areas in shares if areas]

    @cached_property
    def by_place(self) -> dict[int, int]:
        """The mask of everyone who follows a place."""
        masks: dict[int, int] = defaultdict(int)
        for target, mask in self._masks.items() if self._worth_testing else ():
            for place in self._places_touched(target):
                masks[place] |= mask
        return dict(masks)

    @cached_property
    def _worth_testing(self) -> set[int]:
        """The places that somebody follows, and those whose overlap would tell on them."""
        links = Recipient.areas.through.objects.filter(area=OuterRef("pk"))
        followed = list(Area.objects.filter(Exists(links)).values_list("pk", flat=True))
        return self._gazetteer.with_descendants(followed) | self._gazetteer.with_ancestors(followed)

    @property
    def bounds(self) -> list[float]:
        return self._ground[0].bounds

    def by_home(self, lons: Sequence[float | None], lats: Sequence[float | None]) -> list[int]:
        ground, shape_masks = self._ground
        masks = [0] * len(lats)
        for shape, home in ground.hits(np.array(lons, dtype=float), np.array(lats, dtype=float)):
            masks[home] |= shape_masks[shape]
        return masks

    @cached_property
    def _ground(self) -> tuple[relations.Ground, list[int]]:
        shapes, masks = [], []
        named = self._gazetteer.with_descendants(place for target in self._masks for place in target.places)
        self._gazetteer.outlines(named)  # One query for all, instead of one for each area.
        for target, mask in self._masks.items():
            outlines = self._gazetteer.outlines(self._gazetteer.with_descendants(target.places))
            for shape in (*target.shapes, *outlines.values()):
                shapes.append(shape)
                masks.append(mask)
        return relations.Ground(shapes), masks

    def _places_touched(self, target: Target) -> set[int]:
        gazetteer = self._gazetteer
        touched = gazetteer.with_descendants(target.places) | gazetteer.with_ancestors(target.places)
        for shape in target.shapes:
            for piece in shapely.get_parts(shape):
                touched |= self._overlapped(piece, relations.DRAWN, touched)
        # Places of another scheme, or imported with no parent, are related by their ground alone.
        for outline in gazetteer.ground(target.places).values():
            touched |= self._overlapped(outline, relations.SURVEYED, touched)
        return touched

    def _overlapped(self, shape: BaseGeometry, sliver: relations.Sliver, known: set[int]) -> set[int]:
        gazetteer = self._gazetteer
        shapely.prepare(shape)
        outlines = gazetteer.outlines((gazetteer.near(shape) & self._worth_testing) - known)
        overlapped = {
            place for place, outline in outlines.items() if relations.overlaps(shape, outline, sliver)
        }
        # A village with no outline of its own is known to be inside only when its whole parent is.
        covered = {place for place in overlapped if shape.covers(outlines[place])}
        return gazetteer.with_ancestors(overlapped) | gazetteer.with_descendants(covered)
