"""Shapes as the console's maps draw them."""

from collections.abc import Iterable
from typing import Any

import shapely
from django.db.models import F
from django.http import HttpResponseBadRequest, HttpResponseBase, JsonResponse
from shapely.geometry.base import BaseGeometry

from tocsin.directory.access import Right
from tocsin.directory.models import Area
from tocsin.web.console.base import Request, requires

_MOST_PLACES = 800
# No screen shows more detail than this many steps across a view.
_STEPS_ACROSS = 1500


def feature(shape: BaseGeometry, across: float | None = None, **properties: object) -> dict[str, Any]:
    """For drawing only, in a view this many degrees across: it may lose a little ground."""
    west, south, east, north = shape.bounds
    simple = shape.simplify((across or max(east - west, north - south)) / _STEPS_ACROSS)
    rounded = shapely.transform(simple, lambda points: points.round(5))
    return {"type": "Feature", "geometry": rounded.__geo_interface__, "properties": properties}


def collection(features: Iterable[dict[str, Any]]) -> dict[str, Any]:
    return {"type": "FeatureCollection", "features": list(features)}


@requires(Right.VIEW)
def places(request: Request) -> HttpResponseBase:
    """The largest places that meet `?bbox=west,south,east,north`, so that zooming in brings smaller ones."""
    rows = Area.objects.exclude(west=None).alias(size=(F("east") - F("west")) * (F("north") - F("south")))
    across = None
    if "bbox" in request.GET:
        try:
            west, south, east, north = (min(max(float(n), -720), 720) for n in request.GET["bbox"].split(","))
            if not (west < east and south < north):
                raise ValueError
        except ValueError:
            return HttpResponseBadRequest()
        rows = rows.filter(east__gte=west, west__lte=east, north__gte=south, south__lte=north)
        across = max(east - west, north - south)
    areas = rows.order_by("-size")[:_MOST_PLACES]
    shapes = [(area, shapely.from_wkb(bytes(area.outline))) for area in areas if area.outline]
    if shapes and across is None:
        west, south, east, north = shapely.total_bounds([shape for _, shape in shapes])
        across = max(east - west, north - south)
    return JsonResponse(
        collection(feature(shape, across, id=area.pk, name=area.name) for area, shape in shapes)
    )
