"""Looking places up by code, name, rank and position."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np
import shapely
from django.db.models import Q
from shapely.geometry.base import BaseGeometry

from tocsin.database.pieces import in_pieces
from tocsin.directory.models import Area, AreaCode, AreaName, fold

# Stays under every database's limit on the parameters of one query.
_PER_QUERY = 5000


class Gazetteer:
    """The places as they are now, by id. It remembers what it has read, so keep one for one task only."""

    def __init__(self) -> None:
        self._outlines: dict[int, BaseGeometry | None] = {}

    @cached_property
    def schemes(self) -> set[str]:
        return set(AreaCode.objects.values_list("folded_scheme", flat=True).distinct())

    def by_codes(self, codes: Iterable[str]) -> dict[tuple[str, str], int]:
        """The places that have any of these codes, by folded scheme and code."""
        return {
            (row.folded_scheme, row.folded_code): row.area_id
            for some in in_pieces({fold(code) for code in codes}, _PER_QUERY)
            for row in AreaCode.objects.filter(folded_code__in=some)
        }

    def meant_by(self, code: str) -> set[int]:
        """The places with this code in any scheme or, for SCHEME:code, in that one."""
        scheme, _, own_code = fold(code).rpartition(":")
        either = Q(folded_code=fold(code)) | Q(folded_scheme=scheme, folded_code=own_code)
        return set(AreaCode.objects.filter(either).values_list("area_id", flat=True))

    def codes(self, places: Iterable[int]) -> set[str]:
        """Theirs in every scheme, as they were imported."""
        rows = (AreaCode.objects.filter(area__in=some) for some in in_pieces(places, _PER_QUERY))
        return {code for some in rows for code in some.values_list("code", flat=True)}

    def by_name(self, name: str) -> set[int]:
        return set(AreaName.objects.filter(folded=fold(name)).values_list("area_id", flat=True))

    def name(self, place: int) -> str:
        return Area.objects.values_list("name", flat=True).get(pk=place)

    def names(self, place: int) -> dict[str, str]:
        """By language. The main name is under the empty tag."""
        return self._names[place]

    def holds_any(self, place: int) -> bool:
        return place in self._children

    def with_descendants(self, places: Iterable[int]) -> set[int]:
        found, frontier = set[int](), set(places)
        while frontier:
            found |= frontier
            frontier = {child for place in frontier for child in self._children.get(place, ())} - found
        return found

    def with_ancestors(self, places: Iterable[int]) -> set[int]:
        found, frontier = set[int](), set(places)
        while frontier:
            found |= frontier
            frontier = {self._parents[place] for place in frontier if place in self._parents} - found
        return found

    def outlines(self, places: Iterable[int]) -> dict[int, BaseGeometry]:
        """The outlines of those that have one."""
        wanted = set(places)
        for some in in_pieces([place for place in wanted if place not in self._outlines], _PER_QUERY):
            for place, wkb in Area.objects.filter(pk__in=some).values_list("pk", "outline"):
                self._outlines[place] = shapely.from_wkb(bytes(wkb)) if wkb else None
        return {place: outline for place in wanted if (outline := self._outlines.get(place)) is not None}

    def ground(self, places: Iterable[int]) -> dict[int, BaseGeometry]:
        """The places' outlines, with those of its children standing in for a place that has none."""
        wanted = set(places)
        found = self.outlines(wanted)
        children = [child for place in wanted - found.keys() for child in self._children.get(place, ())]
        return found | self.ground(children) if children else found

    def near(self, shape: BaseGeometry) -> set[int]:
        """The places whose bounding box meets the shape's."""
        places, index = self._boxes
        return {places[position] for position in index.query(shape)}

    @cached_property
    def _boxes(self) -> tuple[list[int], shapely.STRtree]:
        rows = list(Area.objects.exclude(west=None).values_list("pk", "west", "south", "east", "north"))
        west, south, east, north = np.array([row[1:] for row in rows], dtype=float).reshape(-1, 4).T
        boxes = np.asarray(shapely.box(west, south, east, north))
        return [row[0] for row in rows], shapely.STRtree(boxes)

    @cached_property
    def _names(self) -> dict[int, dict[str, str]]:
        names = {place: {"": name} for place, name in Area.objects.values_list("pk", "name")}
        translated = AreaName.objects.exclude(language="").values_list("area_id", "language", "name")
        for place, language, name in translated:
            names.setdefault(place, {"": name})[language] = name
        return names

    @cached_property
    def _parents(self) -> dict[int, int]:
        return dict(Area.objects.exclude(parent=None).values_list("pk", "parent_id"))

    @cached_property
    def _children(self) -> dict[int, list[int]]:
        children = defaultdict(list)
        for place, parent in self._parents.items():
            children[parent].append(place)
        return children
