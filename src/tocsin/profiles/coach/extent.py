"""Does the warning last as long, and reach as far, as its author meant?"""

import math
from collections.abc import Iterator

from tocsin import cap
from tocsin.cap.area_rules import LARGEST_RADIUS_KM
from tocsin.cap.model import Drawing
from tocsin.errors import Problem
from tocsin.profiles.coach.block import Advice, Block

_EARTH_RADIUS_KM = 6371
_SQUARE_DEGREE_KM = math.radians(_EARTH_RADIUS_KM) ** 2  # At the equator, where it is largest.


def expiry(block: Block) -> Iterator[Advice]:
    info, sent = block.info, block.alert.sent
    if info.expires is None:
        return
    # `cap.check` compares the expiry with `effective` where there is one, and so misses this case.
    if info.effective and info.effective <= info.expires < sent:
        yield Advice("expires-past", "expires", "The warning expires before it is sent. Check both times.")
    days = (info.expires - sent).total_seconds() / 86_400
    if days > block.settings.longest_days:
        message = f"The warning lasts {days:,.0f} days. Check the date, or end it sooner and update it."
        yield Advice("expires-far", "expires", message)


def size(block: Block) -> Iterator[Advice]:
    most = block.settings.largest_square_km
    for number, area in enumerate(block.info.areas, 1):
        for name, shapes in (("polygon", area.polygons), ("circle", area.circles)):
            for position, shape in enumerate(shapes, 1):
                if id(shape) not in block.sizes:
                    block.sizes[id(shape)] = _square_km(shape, ignored_below=most)
                if (covered := block.sizes[id(shape)]) > most:
                    message = (
                        f"The {name} covers about {float(f'{covered:.2g}'):,.0f} square kilometres. "
                        "Check its numbers: people who are warned needlessly learn to ignore warnings."
                    )
                    yield Advice("shape-huge", f"area[{number}]/{name}[{position}]", message)


def _square_km(shape: Drawing, ignored_below: float) -> float:
    """0 for a shape whose fault `cap.check` reports."""
    if isinstance(shape, cap.Circle) and 0 < shape.radius_km <= LARGEST_RADIUS_KM:
        return 2 * math.pi * _EARTH_RADIUS_KM**2 * (1 - math.cos(shape.radius_km / _EARTH_RADIUS_KM))
    if not isinstance(shape, cap.Polygon) or not shape.points:
        return 0
    lats, lons = zip(*shape.points, strict=True)
    if (max(lats) - min(lats)) * (max(lons) - min(lons)) * _SQUARE_DEGREE_KM < ignored_below:
        return 0
    return _enclosed_square_km(shape)


def _enclosed_square_km(polygon: cap.Polygon) -> float:
    # Imported late: few shapes get this far, and these libraries are slow to load.
    import numpy as np
    import shapely

    from tocsin.geo import shapes

    try:
        ground = shapes.mend(shapes.polygon(polygon.points))
    except Problem:
        return 0
    equal_area = shapely.transform(
        ground, lambda at: np.column_stack([np.radians(at[:, 0]), np.sin(np.radians(at[:, 1]))])
    )
    return float(shapely.area(equal_area)) * _EARTH_RADIUS_KM**2


RULES = (expiry, size)
