"""Checks the features and joins those that share a code."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from tocsin.directory.area_import.recipe import Pattern, Recipe
from tocsin.directory.faults import BadRow, BreaksRules, counted
from tocsin.directory.models import ANY, Area, fold
from tocsin.directory.surroundings import Surroundings
from tocsin.errors import Problem, some_of
from tocsin.geo import shapes
from tocsin.readers import cells
from tocsin.readers.boundaries import Feature
from tocsin.readers.choices import Progress

MAIN_NAME = ""  # The language under which an area's main name is kept.

# A lone point is left out of the separators: 1.234 may be a fraction.
_GROUPED_DIGITS = re.compile(r"\d{1,3}([, '’]\d{2,3})*[, '’]\d{3}|\d{1,3}(\.\d{3}){2,}")
_FRACTION = re.compile(r"\d{1,10}[.,](\d\d?|\d{4,20})")  # As estimates from a grid come.
_EXPONENT = re.compile(r"\d(?:\.(\d{1,20}))?([eE])\+?0?(\d)")
_MOST_POPULATION_DIGITS = 10


@dataclass
class Place:
    """One area as the file describes it."""

    feature: Feature  # The first one with this code.
    code: str
    names: dict[str, str]
    parent: str
    populations: list[int] = field(default_factory=list)
    aliases: list[tuple[str, str]] = field(default_factory=list)  # Scheme and code.
    outline: BaseGeometry | None = None
    pieces: list[BaseGeometry] = field(default_factory=list)
    mended: bool = False
    has_rival_names: bool = False
    area: Area = field(default_factory=Area)

    def fault(self, cause: str) -> BadRow:
        return _fault(self.feature, self.code, cause)

    @property
    def population(self) -> int | None:
        """Pieces of one area each repeat its figure; smaller areas being joined each bring their own."""
        if len(set(self.populations)) > 1:
            return sum(self.populations)
        return self.populations[0] if self.populations else None


def gather(features: Sequence[Feature], recipe: Recipe, progress: Progress) -> list[Place]:
    drawn, faults = _draw(features)
    _refuse_wrong_coordinates(list(drawn.values()))
    places: dict[str, Place] = {}
    for done, feature in enumerate(features):
        progress("Checking areas", done, len(features))
        try:
            place = _join(places, _place(feature, recipe))
            _add_details(place, feature, recipe)
            if feature.number in drawn:
                _add_piece(place, drawn[feature.number])
        except Problem as problem:
            faults.append((feature, problem))
    if faults:
        faults.sort(key=lambda fault: fault[0].number)
        raise BreaksRules(
            [_fault(f, recipe.code.fill(f) or recipe.name.fill(f), str(problem)) for f, problem in faults]
        )
    for place in places.values():
        place.outline = shapes.union(place.pieces) if place.pieces else None
    return list(places.values())


def remarks(places: Sequence[Place]) -> Iterator[str]:
    if codes := [place.code for place in places if place.has_rival_names]:
        yield f"Features with one code but different names became one area under the first: {some_of(codes)}."
    if codes := [place.code for place in places if place.area.outline is None]:
        yield f"No outline is known for {counted(len(codes), 'area')}: {some_of(codes)}."


def _fault(feature: Feature, known_as: str, cause: str) -> BadRow:
    label = f"{feature.noun} {feature.number}" + (f" ({known_as})" if known_as else "")
    return BadRow(feature.number, cause, f"{label}: {cause}")


def _draw(features: Sequence[Feature]) -> tuple[dict[int, BaseGeometry], list[tuple[Feature, Problem]]]:
    drawn, faults = {}, []
    for feature in features:
        if feature.kind or feature.fault:
            try:
                drawn[feature.number] = feature.shape()
            except Problem as problem:
                faults.append((feature, problem))
    return drawn, faults


def _refuse_wrong_coordinates(drawn: list[BaseGeometry]) -> None:
    """Judges the file as a whole, so that one cause is not reported once for every feature."""
    if not drawn:
        return
    lon, lat = np.median(shapely.bounds(drawn)[:, :2], axis=0)
    if abs(lat) > 90 or Surroundings().looks_swapped(lat, lon):
        raise Problem(
            f"The coordinates look swapped: the file lies near latitude {lat:.1f}, longitude {lon:.1f}. "
            "Boundary files put longitude first."
        )


def _place(feature: Feature, recipe: Recipe) -> Place:
    names = {tag: name for tag, pattern in recipe.names.items() if (name := pattern.fill(feature))}
    return Place(
        feature=feature,
        code=read_code(_required(recipe.code, feature, "code")),
        names={MAIN_NAME: _required(recipe.name, feature, "name"), **names},
        parent=cells.without_zero_decimals(recipe.parent.fill(feature)) if recipe.parent else "",
    )


def _join(places: dict[str, Place], new: Place) -> Place:
    place = places.setdefault(fold(new.code), new)
    if fold(place.parent) != fold(new.parent):
        first = f"{place.feature.noun.lower()} {place.feature.number}"
        raise Problem(f'Its parent is "{new.parent}", but {first} gives "{place.parent}".')
    place.has_rival_names |= fold(place.names[MAIN_NAME]) != fold(new.names[MAIN_NAME])
    place.names = new.names | place.names
    return place


def _add_details(place: Place, feature: Feature, recipe: Recipe) -> None:
    if recipe.population and (figure := recipe.population.fill(feature)):
        place.populations.append(read_population(figure))
    for scheme, pattern in recipe.aliases.items():
        if code := pattern.fill(feature):
            place.aliases.append((scheme, read_code(code)))


def _add_piece(place: Place, drawn: BaseGeometry) -> None:
    place.pieces.append(shapes.mend(drawn))
    place.mended |= not drawn.is_valid


def _required(pattern: Pattern, feature: Feature, what: str) -> str:
    if value := pattern.fill(feature):
        return value
    raise Problem(f"It has no {what}: {pattern.text} is empty.")


def read_code(text: str) -> str:
    cells.refuse_rounded(text)
    if text == ANY or cells.LIST_SEPARATOR in text:
        raise Problem(f"{cells.quoted(text)} cannot be a code: * and | have a meaning in lists of areas.")
    return cells.without_zero_decimals(text)


def read_population(text: str) -> int:
    if _FRACTION.fullmatch(text):
        return round(float(text.replace(",", ".")))
    # R writes 1e+05 for the exact figure. A spreadsheet writes a capital, and only the digits that fit.
    if (short := _EXPONENT.fullmatch(text)) and (short[2] == "e" or len(short[1] or "") >= int(short[3])):
        return round(float(text))
    cells.refuse_rounded(text)
    digits = re.sub(r"\D", "", text) if _GROUPED_DIGITS.fullmatch(text) else text
    if not digits.isdecimal() or len(digits) > _MOST_POPULATION_DIGITS:
        raise Problem(f"The population {cells.quoted(text)} is not a whole number of people.")
    return int(digits)
