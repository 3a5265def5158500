"""The ground that an alert covers as a whole, and how many people the census puts there."""

from functools import lru_cache
from uuid import UUID

import shapely
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert
from tocsin.alerts.targeting import Target
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area
from tocsin.geo import shapes


def of(alert: Alert) -> BaseGeometry:
    return shapes.union(by_severity(alert).values())


def by_severity(alert: Alert) -> dict[cap.Severity, BaseGeometry]:
    """The mildest first."""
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
def _remembered(pk: UUID, version: int) -> dict[cap.Severity, BaseGeometry]:
    case = Case(Alert.objects.get(pk=pk).message, None)
    targets: dict[cap.Severity, list[Target]] = {}
    for bulletin in sorted(case.targeting.bulletins, key=lambda each: each.infos[0].severity.rank):
        targets.setdefault(bulletin.infos[0].severity, []).extend(bulletin.targets)
    return {severity: case.ground_of(alike) for severity, alike in targets.items()}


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
