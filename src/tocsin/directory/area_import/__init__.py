"""Adds or updates areas from a boundary file or a table."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Unpack

from django.db import transaction

from tocsin.audit import log
from tocsin.directory.area_import import places, sources, storing
from tocsin.directory.area_import.recipe import Recipe
from tocsin.directory.faults import counted
from tocsin.readers.choices import Choices, progress_of

_NONE: Mapping[str, str] = MappingProxyType({})


@dataclass(frozen=True)
class Report:
    added: int
    updated: int  # Already known, whether or not the file says anything new of them.
    mended: int
    remarks: list[str]

    def __str__(self) -> str:
        mended = f", {counted(self.mended, 'outline')} mended" if self.mended else ""
        return f"{counted(self.added, 'area')} added, {self.updated:,} updated{mended}"


def import_areas(
    content: bytes,
    *,
    scheme: str,
    code: str,
    name: str,
    parent: str | None = None,
    population: str | None = None,
    names: Mapping[str, str] = _NONE,
    aliases: Mapping[str, str] = _NONE,
    dry_run: bool = False,
    actor: str,
    **given: Unpack[Choices],
) -> Report:
    """`code` and the arguments after it are each a property's name, or a pattern such as 0{STATE}{COUNTY}."""
    layer = sources.read(content, [code, name, parent, population, *names.values(), *aliases.values()], given)
    recipe = Recipe(
        layer.keys,
        scheme=scheme,
        code=code,
        name=name,
        parent=parent,
        population=population,
        names=names,
        aliases=aliases,
    )
    found = places.gather(layer.features, recipe, progress_of(given))
    progress_of(given)("Placing the areas", 0, 0)
    with transaction.atomic():
        added = storing.store(found, recipe)
        remarks = [*layer.remarks, *places.remarks(found), *storing.remarks(found)]
        report = Report(added, len(found) - added, sum(place.mended for place in found), remarks)
        log.record(actor, "areas.imported", f"scheme:{recipe.scheme}", str(report))
        if dry_run:
            transaction.set_rollback(True)
    return report
