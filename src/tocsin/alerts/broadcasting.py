"""An alert's shapes as a broadcast to phones takes them, and the ground that the towers would reach."""

from contextlib import suppress
from typing import NamedTuple

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from tocsin import cap
from tocsin.alerts.sheets import model, values
from tocsin.cap.model import Drawing
from tocsin.cap.shapes import format_circle, format_polygon
from tocsin.directory import towers
from tocsin.directory.models import Tower
from tocsin.errors import Problem
from tocsin.geo import broadcast
from tocsin.geo.budget import Budget
from tocsin.profiles import Profile
from tocsin.profiles.ipaws import outlines, settings
from tocsin.profiles.rules import ipaws


class Tally(NamedTuple):
    shapes: int
    points: int
    is_within: bool
    is_rounded: bool
    left_out: list[str]  # The areas that have no shape.


class Fit(NamedTuple):
    statements: list[list[model.Area]]
    before: BaseGeometry
    after: BaseGeometry


def tally(message: cap.Alert, budget: Budget) -> Tally:
    drawn = ipaws.drawings(message.infos)
    points = [point for drawing in drawn for point in ipaws.points(drawing)]
    is_within = len(drawn) <= budget.shapes and len(points) <= budget.points
    bare = [a.description for info in message.infos[:1] for a in info.areas if not a.polygons + a.circles]
    return Tally(len(drawn), len(points), is_within, ipaws.are_rounded(drawn, budget.decimals), bare)


def fit(statements: list[list[model.Area]], budget: Budget) -> Fit:
    """Each statement's areas, those with shapes made one. Statements with other shapes share the budget."""
    drawn = [tuple(drawing for area in areas for drawing in _drawings(area)) for areas in statements]
    distinct = list(filter(None, dict.fromkeys(drawn)))
    if not distinct:
        raise Problem(_("The alert has no shapes."))
    share = budget._replace(shapes=budget.shapes // len(distinct), points=budget.points // len(distinct))
    if not share.shapes:
        raise Problem(_("It has more statements than WEA has shapes. Send them as separate alerts."))
    fitted = {own: outlines.fitted(own, share) for own in distinct}
    return Fit(
        [_with(areas, fitted[own]) if own else areas for areas, own in zip(statements, drawn, strict=True)],
        outlines.ground(drawing for own in distinct for drawing in own),
        outlines.ground(drawing for own in fitted.values() for drawing in own),
    )


def phone_ground(message: cap.Alert, footprint: BaseGeometry) -> BaseGeometry:
    """Carriers are given the shapes, and use the location codes only when there are none."""
    with suppress(Problem):
        if (shaped := outlines.ground(ipaws.drawings(message.infos))).area:
            return shaped
    return footprint


def reach(ground: BaseGeometry, profile: Profile) -> broadcast.Methods | None:
    """None without ground or without a tower list."""
    if not ground.area or not Tower.objects.exists():
        return None
    return broadcast.reach(ground, towers.near(ground, settings.of(profile).longest_tower_range_km))


def _drawings(area: model.Area) -> list[Drawing]:
    return [*map(values.polygon, area.polygons), *map(values.circle, area.circles)]


def _with(areas: list[model.Area], shapes: list[cap.Polygon | cap.Circle]) -> list[model.Area]:
    shaped = [area for area in areas if area.polygons or area.circles]

    def name(language: str) -> str:
        return ", ".join(dict.fromkeys(filter(None, (a.names.get(language, a.name) for a in shaped))))

    merged = shaped[0].model_copy(
        update={
            "name": name(""),
            "names": {language: name(language) for area in shaped for language in area.names},
            "polygons": [format_polygon(one) for one in shapes if isinstance(one, cap.Polygon)],
            "circles": [format_circle(one) for one in shapes if isinstance(one, cap.Circle)],
            "geocodes": list(dict.fromkeys(code for area in shaped for code in area.geocodes)),
            "places": list({place.id: place for area in shaped for place in area.places}.values()),
        }
    )
    if len({(area.altitude, area.ceiling) for area in shaped}) > 1:
        raise Problem(_("The shapes have different altitudes, so they cannot be made one area."))
    return [merged, *(area for area in areas if area not in shaped)]
