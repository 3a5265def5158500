"""What a visitor means by a place: a name, a code or a position."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import QuerySet

from tocsin.directory import areas
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area
from tocsin.formats.language_tags import in_language

LONGEST_TEXT = 200
MOST_OFFERED = 30
_POSITION = re.compile(r"([-+]?\d{1,2}(?:\.\d+)?)\s*[,،;\s]\s*([-+]?\d{1,3}(?:\.\d+)?)")


class Place(NamedTuple):
    pk: int
    name: str
    within: str  # The name of the place above it, which tells namesakes apart.
    reference: str  # SCHEME:code


class Position(NamedTuple):
    lat: float
    lon: float

    @property
    def name(self) -> str:
        return f"{self.lat:.4f}, {self.lon:.4f}"

    @property
    def reference(self) -> str:
        return f"{self.lat:f},{self.lon:f}"


Spot = Place | Position


def find(text: str, language: str) -> Spot | None:
    """None unless the text can mean one thing only."""
    if not _is_usable(text):
        return None
    if len(found := Gazetteer().meant_by(text) | Gazetteer().by_name(text)) == 1:
        return by_ids(found, language)[0]
    if not found and (numbers := _POSITION.fullmatch(text)):
        position = Position(float(numbers[1]), float(numbers[2]))
        return position if abs(position.lat) <= 90 and abs(position.lon) <= 180 else None
    return None


def like(text: str, language: str) -> list[Place]:
    """The places to offer for a text, those with just that name first."""
    if not _is_usable(text):
        return []
    exact = by_ids(sorted(Gazetteer().meant_by(text) | Gazetteer().by_name(text))[:200], language)
    return list(dict.fromkeys([*exact, *named(areas.search(text)[:MOST_OFFERED], language)]))


def by_ids(ids: Iterable[int], language: str) -> list[Place]:
    return named(Area.objects.filter(pk__in=ids).order_by("name", "pk"), language)


def named(rows: QuerySet[Area], language: str) -> list[Place]:
    rows = rows.select_related("parent").defer("outline", "parent__outline")
    return [
        Place(
            row.pk,
            name_of(row, language),
            name_of(row.parent, language) if row.parent else "",
            next((f"{one.scheme}:{one.code}" for one in row.codes.all()), row.name),
        )
        for row in rows.prefetch_related("codes", "names", "parent__names")
    ]


def name_of(area: Area, language: str) -> str:
    return (
        in_language(language, {one.language: one.name for one in area.names.all() if one.language})
        or area.name
    )


def _is_usable(text: str) -> bool:
    return 0 < len(text) <= LONGEST_TEXT and "\0" not in text
