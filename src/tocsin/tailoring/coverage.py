"""Which of an alert's areas concern a given home or a followed place.

Each area of each bulletin is one bit of a mask, so that a person's share of the alert is a single
integer and everyone with the same share gets the same text. The bits above those are ties: they say which
of the places that the alert names by geocode are the person's own.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
import shapely
from django.db.models import Exists, OuterRef
from numpy.typing import ArrayLike, NDArray
from shapely.geometry.base import BaseGeometry

from tocsin.alerts.targeting import Bulletin, Target
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area, Recipient
from tocsin.geo import relations

_FOLLOWS, _LIVES_IN, _FOLLOWS_ALL = range(3)


@dataclass(eq=False)
class Portion:
    """Some of an alert's bulletins, each with the positions of some of its areas."""

    bulletins: list[tuple[Bulletin, list[int]]]


class Share(NamedTuple):
    """What of an alert concerns a reader, and by which places."""

    portion: Portion = Portion([])  # The same object for all who have the same areas.
    followed: frozenset[int] = frozenset()  # Places at, above or below those that the alert names.
    homes: frozenset[int] = frozenset()  # Places that it names.


class Coverage:
    def __init__(self, bulletins: Sequence[Bulletin], gazetteer: Gazetteer, also: Iterable[int] = ()) -> None:
        """`also` are places to take as followed, though no recipient may follow them."""
        self._gazetteer = gazetteer
        self._also = set(also)
        self._spans: list[tuple[Bulletin, range]] = []
        self._masks: dict[Target, int] = defaultdict(int)
        self._areas: list[tuple[Bulletin, int]] = []  # By bit.
        start = 0
        for bulletin in bulletins:
            # A bulletin with no area still needs a bit: Private alerts and corrections deliver it.
            span = range(start, start + max(1, len(bulletin.targets)))
            self._spans.append((bulletin, span))
            self._areas += [(bulletin, position) for position in range(len(span))]
            for bit, target in zip(span, bulletin.targets, strict=False):
                if target:
                    self._masks[target] |= 1 << bit
            start = span.stop
        self.whole_alert = (1 << max(1, start)) - 1
        self._first_tie = max(1, start)
        self._ties: list[tuple[int, int]] = []  # How someone is tied to which place, by bit.
        self._tie = cache(self._new_tie)
        self.home_masks = [0]
        self._number = cache(self._new_number)
        self._portion = cache(self._new_portion)
        self.share = cache(self._share)
        self.everywhere = sum(self._masks.values()) | self._tie(_FOLLOWS_ALL, 0)

    def mask_of(self, bulletins: Iterable[Bulletin]) -> int:
        wanted = set(map(id, bulletins))
        return sum((1 << s.stop) - (1 << s.start) for bulletin, s in self._spans if id(bulletin) in wanted)

    def narrowed(self, mask: int, areas: int) -> int:
        """The mask with only these of its areas; 0 if that leaves none."""
        return mask & (areas | ~self.whole_alert) if mask & areas else 0

    def _share(self, mask: int) -> Share:
        portion = self._portion(mask & self.whole_alert)
        ties = [self._ties[bit] for bit in _bits(mask >> self._first_tie)]
        if (_FOLLOWS_ALL, 0) in ties:
            return Share(portion)
        followed = frozenset(place for how, place in ties if how == _FOLLOWS)
        return Share(portion, followed, frozenset(place for how, place in ties if how == _LIVES_IN))

    def _new_portion(self, areas: int) -> Portion:
        bulletins: list[tuple[Bulletin, list[int]]] = []
        for bit in _bits(areas) if self._areas else ():
            bulletin, position = self._areas[bit]
            if not bulletins or bulletins[-1][0] is not bulletin:
                bulletins.append((bulletin, []))
            bulletins[-1][1].append(position)
        return Portion(bulletins)

    def _new_tie(self, how: int, place: int) -> int:
        self._ties.append((how, place))
        return 1 << (self._first_tie + len(self._ties) - 1)

    @cached_property
    def by_place(self) -> dict[int, int]:
        """The mask of everyone who follows a place."""
        masks: dict[int, int] = defaultdict(int)
        if not self._followed:
            return {}
        named = {place for target in self._masks for place in target.places}
        self._gazetteer.ground(named)  # One query for all, instead of one for each area.
        for target, mask in self._masks.items():
            for place in self._places_touched(target, self._worth_testing):
                masks[place] |= mask
        kin = self._gazetteer.with_descendants(named) | self._gazetteer.with_ancestors(named)
        for place in kin & self._followed:
            masks[place] |= self._tie(_FOLLOWS, place)
        return dict(masks)

    @cached_property
    def undecided(self) -> list[str]:
        """The names of places with no outline that a shape might cover, but whose followers it misses."""
        if not any(shape.area for target in self._masks for shape in target.shapes):
            return []
        gazetteer = self._gazetteer
        homeless = Recipient.areas.through.objects.filter(
            area=OuterRef("pk"), recipient__lat=None, recipient__everywhere=False
        )
        bare = set(Area.objects.filter(Exists(homeless), west=None).values_list("pk", flat=True))
        if not (bare := bare - self.by_place.keys()):
            return []
        drawn = set(Area.objects.exclude(west=None).values_list("pk", flat=True))
        ruled_out = gazetteer.with_descendants(drawn - self.by_place.keys()) | gazetteer.with_ancestors(drawn)
        return sorted(gazetteer.names(place)[""] for place in bare - ruled_out)

    def all_places(self) -> set[int]:
        """Every place whose followers the alert would concern, whether or not it has any."""
        return {place for target in self._masks for place in self._places_touched(target, None)}

    @cached_property
    def _followed(self) -> set[int]:
        links = Recipient.areas.through.objects.filter(area=OuterRef("pk"))
        return self._also.union(Area.objects.filter(Exists(links)).values_list("pk", flat=True))

    @cached_property
    def _worth_testing(self) -> set[int]:
        """The places that somebody follows, and those whose overlap would tell on them."""
        gazetteer = self._gazetteer
        return gazetteer.with_descendants(self._followed) | gazetteer.with_ancestors(self._followed)

    @property
    def bounds(self) -> list[float]:
        return self._ground[0].bounds

    def by_home(self, lons: ArrayLike, lats: ArrayLike) -> list[int]:
        """None and NaN lie nowhere."""
        return [self.home_masks[number] for number in self.number_homes(lons, lats)]

    def number_homes(self, lons: ArrayLike, lats: ArrayLike) -> list[int]:
        """Where each one's mask is in `home_masks`. A mask of thousands of bits is slow to hash."""
        ground, shape_masks = self._ground
        norths = np.asarray(lats, dtype=float)
        shapes, homes = ground.hit_arrays(np.asarray(lons, dtype=float), norths)
        numbers = np.zeros(len(norths), dtype=np.intp)
        numbers[homes] = self._shape_numbers[shapes]
        is_in_several = np.bincount(homes, minlength=len(norths)) > 1
        if (shared := is_in_several[homes]).any():
            masks = np.zeros(len(norths), dtype=object)
            np.bitwise_or.at(masks, homes[shared], np.array(shape_masks, dtype=object)[shapes[shared]])
            numbers[is_in_several] = list(map(self._number, masks[is_in_several]))
        return list(numbers.tolist())

    @cached_property
    def _shape_numbers(self) -> NDArray[np.intp]:
        return np.array(list(map(self._number, self._ground[1])), dtype=np.intp)

    def _new_number(self, mask: int) -> int:
        self.home_masks.append(mask)
        return len(self.home_masks) - 1

    @cached_property
    def _ground(self) -> tuple[relations.Ground, list[int]]:
        shapes: list[BaseGeometry] = []
        masks: list[int] = []
        named = self._gazetteer.with_descendants(place for target in self._masks for place in target.places)
        self._gazetteer.outlines(named)  # One query for all, instead of one for each area.
        for target, mask in self._masks.items():
            shapes += target.shapes
            masks += [mask] * len(target.shapes)
            for place in target.places:
                outlines = self._gazetteer.outlines(self._gazetteer.with_descendants([place]))
                shapes += outlines.values()
                masks += [mask | self._tie(_LIVES_IN, place)] * len(outlines)
        return relations.Ground(shapes), masks

    def _places_touched(self, target: Target, among: set[int] | None) -> set[int]:
        gazetteer = self._gazetteer
        touched = gazetteer.with_descendants(target.places) | gazetteer.with_ancestors(target.places)
        for shape in target.shapes:
            for piece in shapely.get_parts(shape):
                touched |= self._overlapped(piece, relations.DRAWN, touched, among)
        # Places of another scheme, or imported with no parent, are related by their ground alone.
        for outline in gazetteer.ground(target.places).values():
            touched |= self._overlapped(outline, relations.SURVEYED, touched, among)
        return touched

    def _overlapped(
        self, shape: BaseGeometry, sliver: relations.Sliver, known: set[int], among: set[int] | None
    ) -> set[int]:
        gazetteer = self._gazetteer
        shapely.prepare(shape)
        # One that is known to be touched may yet turn out to be covered, which tells on those below it.
        near = {place for place in gazetteer.near(shape) if place not in known or gazetteer.holds_any(place)}
        outlines = gazetteer.outlines(near if among is None else near & among)
        overlapped = {
            place
            for place, outline in outlines.items()
            if place in known or relations.overlaps(shape, outline, sliver)
        }
        # A village with no outline of its own is known to be inside only when its whole parent is.
        covered = {place for place in overlapped if shape.covers(outlines[place])}
        return gazetteer.with_ancestors(overlapped) | gazetteer.with_descendants(covered)


def _bits(mask: int) -> Iterator[int]:
    """The positions of those that are set, lowest first."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest
