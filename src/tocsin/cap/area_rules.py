"""The rules for an <area>: its shapes, geocodes and heights."""

from collections.abc import Iterator, Sequence
from math import isfinite

from tocsin.cap.findings import Level
from tocsin.cap.model import Area, Circle, Point, Polygon, Unreadable
from tocsin.cap.points import numbers_of
from tocsin.cap.report import Report, quoted

_Fault = tuple[Level, str, str]

_FEWEST_POINTS = 4
_EDGES_SAMPLED = 500
# Half the Earth's circumference: a larger radius was almost surely given in metres.
LARGEST_RADIUS_KM = 20_000


class AreaRules:
    def __init__(self, report: Report) -> None:
        self._report = report
        # By identity: the reader gives every language the same object for the same outline.
        self._judged: dict[int, list[_Fault]] = {}

    def apply(self, area: Area, path: str) -> None:
        note = self._report.note
        for number, polygon in enumerate(area.polygons, 1):
            if id(polygon) not in self._judged:
                self._judged[id(polygon)] = list(_polygon(polygon))
            for level, code, message in self._judged[id(polygon)]:
                note(level, code, f"{path}/polygon[{number}]", message)
        for number, circle in enumerate(area.circles, 1):
            for level, code, message in _circle(circle):
                note(level, code, f"{path}/circle[{number}]", message)
        for number, (name, value) in enumerate(area.geocodes, 1):
            if not (name and value):
                message = "The geocode lacks its scheme or its code. Fill in <valueName> and <value>."
                note(Level.WARNING, "geocode-empty", f"{path}/geocode[{number}]", message)
        if not area.description:
            note(Level.WARNING, "area-unnamed", f"{path}/areaDesc", "Name the place in <areaDesc>.")
        if not (area.polygons or area.circles or area.geocodes):
            message = "Only words say where this is. Add a polygon, a circle or a geocode."
            note(Level.ADVICE, "area-words-only", path, message)
        if area.ceiling_feet is not None:
            for level, code, message in _ceiling(area):
                note(level, code, f"{path}/ceiling", message)


def _polygon(polygon: Polygon | Unreadable) -> Iterator[_Fault]:
    if isinstance(polygon, Unreadable):
        message = f"{quoted(polygon.text)} is no polygon. Write lat,lon pairs with spaces between them."
        yield Level.ERROR, "polygon-unreadable", message
        return
    points = polygon.points
    if points and (misplaced := _position(points)):
        yield misplaced
        if misplaced[0] is Level.ERROR:
            return
    if len(points) < _FEWEST_POINTS or (len(set(points[:3])) < 3 and len(set(points)) < 3):
        yield Level.ERROR, "polygon-short", "Give at least three different corners, then the first again."
    elif points[0] != points[-1]:
        yield Level.ERROR, "polygon-unclosed", "The polygon is open. End it with its first point."
    elif len(points) > _FEWEST_POINTS and _crosses_itself(points):
        message = "The outline crosses or touches itself. List its corners in order around the edge."
        yield Level.WARNING, "polygon-crossing", message


def _circle(circle: Circle | Unreadable) -> Iterator[_Fault]:
    if isinstance(circle, Unreadable):
        message = f'{quoted(circle.text)} is no circle. Write "lat,lon radius", the radius in kilometres.'
        yield Level.ERROR, "circle-unreadable", message
        return
    if misplaced := _position([circle.centre]):
        yield misplaced
    radius = circle.radius_km
    if radius < 0 or not isfinite(radius):
        yield Level.ERROR, "radius-range", f"The radius is {radius:g}. Write a distance in kilometres."
    elif radius == 0:
        yield Level.ADVICE, "radius-zero", "A radius of 0 is a single point. Widen it to cover those at risk."
    elif radius > LARGEST_RADIUS_KM:
        message = f"A radius of {radius:,.0f} km covers the Earth. Write kilometres, not metres."
        yield Level.WARNING, "radius-huge", message


def _ceiling(area: Area) -> Iterator[_Fault]:
    if area.altitude_feet is None:
        yield Level.ERROR, "ceiling-alone", "A ceiling needs a lower bound. Add <altitude>."
    elif area.ceiling_feet is not None and area.ceiling_feet < area.altitude_feet:
        yield Level.ERROR, "ceiling-low", "The ceiling is below the altitude. Swap them."


def _position(points: Sequence[Point]) -> _Fault | None:
    numbers = numbers_of(points).tolist()
    if not isfinite(sum(numbers)):
        return Level.ERROR, "coordinate-range", "A coordinate is not a number. Write decimal degrees."
    lat, lon = (max(max(some), min(some), key=abs) for some in (numbers[0::2], numbers[1::2]))
    if abs(lat) > 90:
        swapped = abs(lon) <= 90 and abs(lat) <= 360
        mend = "Latitude and longitude seem swapped: write lat,lon." if swapped else "Write decimal degrees."
        return Level.ERROR, "latitude-range", f"The latitude {lat:g} is not between -90 and 90. {mend}"
    if abs(lon) > 360:
        return Level.ERROR, "longitude-range", f"The longitude {lon:g} is off the map. Write decimal degrees."
    if abs(lon) > 180:
        message = f"The longitude {lon:g} is past 180. Write {(lon + 180) % 360 - 180:g}, or split the shape."
        return Level.WARNING, "longitude-past-180", message
    return None


def _crosses_itself(points: Sequence[Point]) -> bool:
    import numpy
    import shapely

    ring = numpy.array(numbers_of(points)).reshape(-1, 2)

    def is_simple() -> bool:
        # With points in no order the whole takes the square of their number, and a few edges settle it.
        if (stride := len(ring) // _EDGES_SAMPLED) >= 10:
            some = numpy.stack([ring[:-1:stride], ring[1::stride]], axis=1)
            if not shapely.is_simple(shapely.multilinestrings(some)):
                return False
        return bool(shapely.is_simple(shapely.linestrings(ring)))

    if is_simple():
        return False
    # A step from 179 to -179 is two degrees across the antimeridian, not 358 back through the outline.
    ring[:, 1] = numpy.unwrap(ring[:, 1], period=360)
    return not is_simple()
