"""Adds or updates areas from a boundary file."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType

from django.db import transaction

from tocsin.audit import log
from tocsin.directory.area_import import places, storing
from tocsin.directory.area_import.recipe import Recipe
from tocsin.directory.faults import counted
from tocsin.readers.boundaries import geojson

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
    actor: str,
) -> Report:
    """`code` and the arguments after it are each a property's name, or a pattern such as 0{STATE}{COUNTY}."""
    features = geojson.read(content)
    recipe = Recipe(
        features,
        scheme=scheme,
        code=code,
        name=name,
        parent=parent,
        population=population,
        names=names,
        aliases=aliases,
    )
    found = places.gather(features, recipe)
    with transaction.atomic():
        added = storing.store(found, recipe)
        remarks = [*places.remarks(found), *storing.remarks(found)]
        report = Report(added, len(found) - added, sum(place.mended for place in found), remarks)
        log.record(actor, "areas.imported", f"scheme:{recipe.scheme}", str(report))
    return report
