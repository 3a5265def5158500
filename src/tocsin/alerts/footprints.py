"""The ground that an alert covers as a whole, and how many people the census puts there."""

from functools import lru_cache
from uuid import UUID

import shapely
from shapely.geometry.base import BaseGeometry

from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area


def of(alert: Alert) -> BaseGeometry:
    return _remembered(alert.pk, alert.version)


def population(case: Case) -> int | None:
    """Named places count whole; a shape takes its share of the smallest ones. None with no census."""
    gazetteer, targets, footprint = case.gazetteer, case.targeting.targets, case.footprint
    census = Area.objects.exclude(population=None).values_list("pk", "population")
    counted = {place: people or 0 for place, people in census}
    named = {place for target in targets for place in target.places}
    if named and named <= counted.keys() and not any(target.shapes for target in targets):
        return sum(counted[p] for p in named if gazetteer.with_ancestors([p]) & named == {p})
    smallest = smallest_places(gazetteer, gazetteer.near(footprint) & counted.keys())
    if not smallest:
        return None
    shapely.prepare(footprint)
    return round(sum(counted[place] * _share(outline, footprint) for place, outline in smallest.items()))


@lru_cache(maxsize=256)
def _remembered(pk: UUID, version: int) -> BaseGeometry:
    return Case(Alert.objects.get(pk=pk).message, None).footprint


def smallest_places(gazetteer: Gazetteer, places: set[int]) -> dict[int, BaseGeometry]:
    """Leaves out any place that holds a smaller one, so that nobody is counted twice."""
    outlines = gazetteer.outlines(places)
    listed = list(outlines.values())
    centres = shapely.STRtree([outline.representative_point() for outline in listed])
    return {
        place: outline
        for place, outline in outlines.items()
        if all(listed[inner].area >= outline.area for inner in centres.query(outline, "contains"))
    }


def _share(outline: BaseGeometry, footprint: BaseGeometry) -> float:
    return 1.0 if footprint.contains(outline) else outline.intersection(footprint).area / outline.area
