"""Whether an item is near enough. What does not say where it is might be anywhere, and so is near."""

from functools import cached_property

import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts import targeting
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.geo import relations, shapes
from tocsin.watch import kinds
from tocsin.watch.reading.report import Report


class Map:
    """It remembers what it has read, so keep one for one poll only."""

    def __init__(self) -> None:
        self._gazetteer = Gazetteer()

    @cached_property
    def _index(self) -> AreaIndex:
        return AreaIndex()

    def is_near(self, rule: kinds.Rule, report: Report, message: cap.Alert) -> bool:
        if not (rule.areas or rule.near):
            return True
        try:
            watched = {self._index.find(area) for area in rule.areas}
        except Problem:
            return True
        located = targeting.resolve(message, self._gazetteer, Hub.get().profile)
        places = {place for target in located.targets for place in target.places}
        if places & (self._gazetteer.with_descendants(watched) | self._gazetteer.with_ancestors(watched)):
            return True
        theirs = [shape for target in located.targets for shape in target.shapes]
        theirs += self._gazetteer.ground(places).values()
        if report.lat is not None and report.lon is not None:
            theirs.append(shapely.Point(report.lon, report.lat))
        ours = list(self._gazetteer.ground(watched).values())
        if rule.near:
            ours.append(shapely.Point(kinds.position(rule.near)[::-1]))
        if theirs and ours:
            return any(_within(one, other, rule.within_km or 0) for one in theirs for other in ours)
        # Codes of a scheme that the hub knows, none of which is watched, are somewhere else.
        is_coded = places or any(finding.code == "geocode-unknown" for finding in located.findings)
        return not is_coded or bool(rule.within_km)


def _within(theirs: BaseGeometry, ours: BaseGeometry, km: float) -> bool:
    if not km:
        return relations.overlaps(theirs, ours, relations.DRAWN)
    if ours.geom_type == "Point":
        theirs, ours = ours, theirs
    # The nearest way may lie across the date line.
    for turn in (0,) if theirs.geom_type == "Point" else (0, -360, 360):
        lon, lat = shapely.shortest_line(theirs, affinity.translate(ours, turn)).coords[0]
        if shapes.circle(lat, lon, km).intersects(ours):
            return True
    return False
