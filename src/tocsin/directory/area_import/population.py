"""Joins a table of population figures to the areas that the hub has."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Unpack

from django.db import connection, transaction

from tocsin.audit import log
from tocsin.directory.area_import import sources
from tocsin.directory.area_import.places import read_population
from tocsin.directory.area_import.recipe import Pattern
from tocsin.directory.faults import BadRows, counted
from tocsin.directory.models import Area, AreaCode, AreaName, fold
from tocsin.errors import Problem, did_you_mean, some_of
from tocsin.readers import cells
from tocsin.readers.choices import Choices


@dataclass(frozen=True)
class Report:
    areas: int
    people: int
    skipped: list[str]
    remarks: list[str]

    def __str__(self) -> str:
        skipped = f", {counted(len(self.skipped), 'row')} skipped" if self.skipped else ""
        return f"{counted(self.areas, 'area')} given a population, {self.people:,} in all{skipped}"


def import_population(
    content: bytes,
    *,
    scheme: str,
    code: str,
    population: str,
    dry_run: bool = False,
    skip_bad: bool = False,
    actor: str,
    **given: Unpack[Choices],
) -> Report:
    """A row for no known area is only remarked on, since a census lists every level in one table."""
    areas, layer = _Scheme(scheme), sources.read(content, [code, population], given)
    code_of, figure_of = Pattern(code, layer.keys), Pattern(population, layer.keys)
    figures: dict[int, tuple[int, int]] = {}  # By area: its figure, and the row that gave it.
    faults, unknown = BadRows(noun=layer.features[0].noun), []
    for row in layer.features:
        try:
            if row.fault and not row.kind:
                raise Problem(row.fault)
            if not (text := code_of.fill(row)):
                raise Problem(f"It has no code: {code} is empty.")
            if (area := areas.find(text)) is None:
                unknown.append(text)
            elif written := figure_of.fill(row):
                figure = read_population(written)
                earlier, number = figures.setdefault(area, (figure, row.number))
                if earlier != figure:
                    raise Problem(f"{areas.codes[area]} has another figure in {row.noun.lower()} {number}.")
        except Problem as problem:
            faults.add(row.number, str(problem))
    if faults and not (skip_bad and figures):
        raise faults.refusal(layer.remarks)
    if not figures:
        known = some_of(list(areas.codes.values()), at_most=3)
        theirs = f" It has {some_of(unknown, at_most=3)}, and the areas have {known}." if unknown else ""
        raise Problem(f"The file has no figure for any area in {scheme}.{theirs}")
    remarks = [*layer.remarks, *areas.remarks(unknown, set(figures))]
    report = Report(len(figures), _total({a: figure for a, (figure, _) in figures.items()}), faults, remarks)
    if not dry_run:
        _store([(figure, area) for area, (figure, _) in figures.items()], scheme, report, actor)
    return report


class _Scheme:
    """Its areas by code; else by code without punctuation and leading zeros; else by name."""

    def __init__(self, name: str) -> None:
        rows = AreaCode.objects.filter(folded_scheme=fold(name)).order_by("pk")
        self.codes: dict[int, str] = {}
        self._exact: dict[str, int] = {}
        self._alike: dict[str, set[int]] = defaultdict(set)
        self._named: dict[str, set[int]] = defaultdict(set)
        self._inexact: list[str] = []
        for area, code in rows.values_list("area", "code"):
            self.codes.setdefault(area, code)
            self._exact[fold(code)] = area
            self._alike[_bare(code)].add(area)
        if not self.codes:
            hint = did_you_mean(name, AreaCode.objects.values_list("scheme", flat=True).distinct())
            raise Problem(f"No area has a code in {cells.quoted(name)}.{hint or ' Import the areas first.'}")
        for area, folded in AreaName.objects.filter(area__in=rows.values("area")).values_list(
            "area", "folded"
        ):
            self._named[folded].add(area)

    def find(self, text: str) -> int | None:
        if area := self._exact.get(fold(text)):
            return area
        cells.refuse_rounded(text)
        found = sorted(self._alike.get(_bare(text)) or self._named.get(fold(text), set()))
        if len(found) > 1:
            listed = some_of([self.codes[area] for area in found])
            raise Problem(f"{cells.quoted(text)} fits {len(found)} areas. Write one of {listed}.")
        self._inexact += [f"{text} as {self.codes[area]}" for area in found]
        return found[0] if found else None

    def remarks(self, unknown: list[str], given: set[int]) -> list[str]:
        left = [code for area, code in self.codes.items() if area not in given]
        said = {
            f"{counted(len(self._inexact), 'row')} did not give the exact code": self._inexact,
            f"No area is known for {counted(len(unknown), 'row')}": unknown,
            f"The file has no figure for {counted(len(left), 'area')}": left,
        }
        return [f"{what}: {some_of(which, at_most=5)}." for what, which in said.items() if which]


def _total(figures: dict[int, int]) -> int:
    """A district's people are already in the figure of its province."""
    parents = dict(Area.objects.values_list("pk", "parent_id"))

    def is_within_another(area: int) -> bool:
        parent = parents[area]
        return parent is not None and (parent in figures or is_within_another(parent))

    return sum(figure for area, figure in figures.items() if not is_within_another(area))


def _bare(code: str) -> str:
    plain = "".join(filter(str.isalnum, fold(cells.without_zero_decimals(code))))
    return plain.lstrip("0") or code


@transaction.atomic
def _store(figures: list[tuple[int, int]], scheme: str, report: Report, actor: str) -> None:
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {Area._meta.db_table} SET population = %s WHERE id = %s", figures)
    log.record(actor, "population.imported", f"scheme:{scheme}", str(report))
