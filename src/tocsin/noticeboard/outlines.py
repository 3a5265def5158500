"""Shapes as GeoJSON, light enough for a phone."""

from functools import lru_cache
from typing import Any

import shapely
from django.db.models import F
from shapely.geometry.base import BaseGeometry

from tocsin.directory.models import Area
from tocsin.formats.language_tags import in_language
from tocsin.geo.shapes import WORLD
from tocsin.noticeboard.atlas import Atlas

_EXACT_UP_TO_POINTS = 2000
_STEPS_ACROSS = 2000
_MOST_PLACES = 400


def around(shape: BaseGeometry) -> dict[str, Any]:
    """A warning's ground. Simplifying it only ever grows it."""
    if shapely.get_num_coordinates(shape) > _EXACT_UP_TO_POINTS:
        # By the largest piece, since islands far apart must not be blown up to the scale of the sea.
        step = _step(max(shapely.get_parts(shape), key=lambda piece: piece.area))
        shape = shape.simplify(step).buffer(2 * step, quad_segs=2).simplify(step / 2).intersection(WORLD)
    return _written(shape, decimals=6)


def backdrop(atlas: Atlas, language: str) -> list[dict[str, Any]]:
    """The largest places, to draw warnings on."""
    features = []
    for place, geometry in _largest(atlas):
        names = atlas.gazetteer.names(place)
        name = in_language(language, names) or names[""]
        features.append({"type": "Feature", "geometry": geometry, "properties": {"name": name}})
    return features


@lru_cache(maxsize=1)
def _largest(atlas: Atlas) -> list[tuple[int, dict[str, Any]]]:
    rows = Area.objects.exclude(west=None).alias(size=(F("east") - F("west")) * (F("north") - F("south")))
    largest = rows.order_by("-size", "pk").values_list("pk", "outline")[:_MOST_PLACES]
    found = {place: shapely.from_wkb(bytes(outline)) for place, outline in largest if outline}
    step = _step(shapely.GeometryCollection(list(found.values()))) if found else 0
    return [(place, _written(shape.simplify(step), decimals=4)) for place, shape in found.items()]


def _step(shape: BaseGeometry) -> float:
    west, south, east, north = shape.bounds
    return max(east - west, north - south) / _STEPS_ACROSS


def _written(shape: BaseGeometry, decimals: int) -> dict[str, Any]:
    rounded = shapely.transform(shapely.orient_polygons(shape), lambda points: points.round(decimals))
    return dict(rounded.__geo_interface__)
