"""The shapes by which a phone decides whether a cell broadcast is meant for it (ATIS-0700041)."""

import math
from collections.abc import Sequence

from tocsin.errors import Problem

Point = tuple[float, float]  # Latitude, then longitude.

MOST_OCTETS = 1024
_WAIT, _POLYGON, _CIRCLE = 1, 2, 3
_DEGREE_BITS, _RADIUS_BITS = 22, 20
_RADIUS_STEPS_A_KM = 64


def encode(
    polygons: Sequence[Sequence[Point]],
    circles: Sequence[tuple[Point, float]] = (),
    *,
    wait_seconds: int | None = None,
) -> bytes:
    """The warning area coordinates. A radius is in kilometres; the wait is for the phone to find itself."""
    elements = [] if wait_seconds is None else [(_WAIT, _bits(wait_seconds, 8))]
    elements += [(_POLYGON, "".join(map(_point, points))) for points in polygons]
    elements += [(_CIRCLE, _point(centre) + _radius(radius_km)) for centre, radius_km in circles]
    fence = b"".join(_element(tag, bits) for tag, bits in elements)
    if len(fence) > MOST_OCTETS:
        raise Problem(f"The shapes take {len(fence)} octets, and a geo-fence holds {MOST_OCTETS}.")
    return fence


def _element(tag: int, bits: str) -> bytes:
    octets = 2 + math.ceil(len(bits) / 8)
    if octets >= MOST_OCTETS:
        raise Problem("A polygon has too many points for a geo-fence.")
    whole = f"{_bits(tag, 4)}{_bits(octets, 10)}00{bits}"
    return int(whole.ljust(octets * 8, "0"), 2).to_bytes(octets)


def _point(point: Point) -> str:
    lat, lon = point
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise Problem(f"The point {lat:g},{lon:g} is not on Earth.")
    return _share((lat + 90) / 180) + _share((lon + 180) / 360)


def _share(of_range: float) -> str:
    """The north pole and 180 degrees east are one step too far, and must not wrap to the other end."""
    return _bits(min(math.floor(of_range * 2**_DEGREE_BITS), 2**_DEGREE_BITS - 1), _DEGREE_BITS)


def _radius(km: float) -> str:
    """Rounded up, so that the circle still holds everyone."""
    if km < 0:
        raise Problem(f"A radius of {km:g} km is not possible.")
    return _bits(math.ceil(km * _RADIUS_STEPS_A_KM), _RADIUS_BITS)


def _bits(number: int, count: int) -> str:
    if not 0 <= number < 2**count:
        raise Problem("A radius or a wait is more than a geo-fence holds.")
    return f"{number:0{count}b}"
