"""Stores checked places. It runs inside one transaction, which a fault rolls back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import shapely

from tocsin.database.pieces import in_pieces
from tocsin.directory import hierarchy
from tocsin.directory.area_import.places import MAIN_NAME, Place
from tocsin.directory.area_import.recipe import Recipe
from tocsin.directory.faults import BreaksRules, counted
from tocsin.directory.models import Area, AreaCode, AreaName, fold
from tocsin.errors import Problem, some_of

_FIELDS = ["name", "parent", "population", "outline", "west", "south", "east", "north"]
_IDS_PER_QUERY = 5000


def store(places: Sequence[Place], recipe: Recipe) -> int:
    """Returns how many of the areas are new."""
    faults = [*_lost_zeros(places, recipe.scheme)]
    new = _find_or_create(places, recipe.scheme)
    faults += [*_shared_areas(places), *_store_aliases(places, recipe)]
    if recipe.parent:
        faults += [*_set_parents(places, recipe.scheme), *_circles(places)]
    if faults:
        raise BreaksRules(faults)
    for place in places:
        _describe(place, recipe)
    areas = [place.area for place in places]
    Area.objects.bulk_create(areas, update_conflicts=True, unique_fields=["id"], update_fields=_FIELDS)
    _store_names(places)
    return new


def remarks(places: Sequence[Place]) -> Iterator[str]:
    """A child that lies away from its parent shows that a code was matched in the wrong scheme."""
    parent_ids = {place.area.parent_id for place in places if place.area.parent_id}
    outlined = Area.objects.exclude(outline=None).defer("outline").in_bulk(parent_ids)
    strays = [
        place.code
        for place in places
        if place.outline
        and (parent := outlined.get(place.area.parent_id))
        and not _box(parent).intersects(_box(place.area))
    ]
    if strays:
        yield (
            f"Outside the parent's outline: {counted(len(strays), 'area')} ({some_of(strays)}). "
            "If two schemes share codes, name the parent's, as in --parent 'SCHEME:{PROPERTY}'."
        )


def _box(area: Area) -> shapely.Polygon:
    return shapely.box(area.west or 0, area.south or 0, area.east or 0, area.north or 0)


def _lost_zeros(places: Sequence[Place], scheme: str) -> Iterator[str]:
    """Or the area would be there twice, and alerts would find only one."""
    stored = dict(
        AreaCode.objects.filter(folded_scheme=fold(scheme)).values_list("folded_code", "area__name")
    )
    padded = {(code.lstrip("0"), fold(name)): code for code, name in stored.items() if code.isdigit()}
    for place in places:
        twin = padded.get((place.code.lstrip("0"), fold(place.names[MAIN_NAME])))
        if twin and place.code not in stored:
            yield place.fault(
                f'It is known as "{twin}". Keep its zeros, with a pattern like {{CODE:0{len(twin)}}}.'
            )


def _find_or_create(places: Sequence[Place], scheme: str) -> int:
    ids = dict(AreaCode.objects.filter(folded_scheme=fold(scheme)).values_list("folded_code", "area"))
    stored = Area.objects.in_bulk({ids[code] for place in places if (code := fold(place.code)) in ids})
    new = []
    for place in places:
        if fold(place.code) in ids:
            place.area = stored[ids[fold(place.code)]]
        else:
            new.append(place)
    Area.objects.bulk_create(place.area for place in new)
    AreaCode.objects.bulk_create(code_row(place.area, scheme, place.code) for place in new)
    return len(new)


def code_row(area: Area, scheme: str, code: str) -> AreaCode:
    return AreaCode(area=area, scheme=scheme, code=code, folded_scheme=fold(scheme), folded_code=fold(code))


def _shared_areas(places: Sequence[Place]) -> Iterator[str]:
    first: dict[int, Place] = {}
    for place in places:
        if (other := first.setdefault(place.area.pk, place)) is not place:
            yield place.fault(f'It and "{other.code}" were imported before as two codes of one area.')


def _store_aliases(places: Sequence[Place], recipe: Recipe) -> list[str]:
    """Replaces these areas' codes in the other schemes. Returns the faults."""
    others = AreaCode.objects.filter(folded_scheme__in=map(fold, recipe.aliases))
    for some in in_pieces(places, _IDS_PER_QUERY):
        others.filter(area__in=[place.area for place in some]).delete()
    owners = {(row.folded_scheme, row.folded_code): row.area_id for row in others}
    rows: list[AreaCode] = []
    faults: list[str] = []
    for place in places:
        for scheme, code in place.aliases:
            key = fold(scheme), fold(code)
            if key not in owners:
                owners[key] = place.area.pk
                rows.append(code_row(place.area, scheme, code))
            elif owners[key] != place.area.pk:
                faults.append(place.fault(f"{scheme}:{code} is already the code of another area."))
    AreaCode.objects.bulk_create(rows)
    return faults


def _set_parents(places: Sequence[Place], scheme: str) -> list[str]:
    """Returns the faults."""
    by_code = defaultdict(list)
    for row in AreaCode.objects.order_by("pk"):
        by_code[row.folded_code].append(row)
        by_code[f"{row.folded_scheme}:{row.folded_code}"].append(row)
    faults: list[str] = []
    children = {place.area.pk for place in places if place.parent}
    for place in places:
        try:
            place.area.parent_id = _parent(place.parent, scheme, by_code[fold(place.parent)], children)
        except Problem as problem:
            faults.append(place.fault(str(problem)))
    return faults


def _parent(code: str, scheme: str, matches: list[AreaCode], children: set[int]) -> int | None:
    if not code:
        return None
    # Where states and districts are both numbered from 1, district 10 must not be taken for state 10.
    own = [row for row in matches if row.folded_scheme == fold(scheme) and row.area_id not in children]
    matches = own or matches
    if not matches:
        raise Problem(f'Its parent "{code}" is not the code of any area. Import the larger areas first.')
    if len({row.area_id for row in matches}) > 1:
        schemes = " and ".join(row.scheme for row in matches)
        raise Problem(
            f"Its parent \"{code}\" is a code in {schemes}. Say which: --parent 'SCHEME:{{PROPERTY}}'."
        )
    return matches[0].area_id


def _circles(places: Sequence[Place]) -> Iterator[str]:
    by_id = {place.area.pk: place for place in places}
    parents: dict[int, int | None] = dict(Area.objects.values_list("pk", "parent"))
    parents |= {pk: place.area.parent_id for pk, place in by_id.items()}
    for circle in hierarchy.circles(parents):
        for place in (by_id[pk] for pk in circle if pk in by_id):
            yield place.fault(f'Its parent "{place.parent}" would put it inside itself.')


def _describe(place: Place, recipe: Recipe) -> None:
    """What the import was not asked for, and an outline that the file lacks, stay as they were."""
    area = place.area
    area.name = place.names[MAIN_NAME]
    if recipe.population:
        area.population = place.population
    if place.outline:
        area.outline = place.outline.wkb
        area.west, area.south, area.east, area.north = place.outline.bounds


def _store_names(places: Sequence[Place]) -> None:
    AreaName.objects.bulk_create(
        (
            AreaName(area=place.area, language=language, name=name, folded=fold(name))
            for place in places
            for language, name in place.names.items()
        ),
        update_conflicts=True,
        unique_fields=["area", "language"],
        update_fields=["name", "folded"],
    )
