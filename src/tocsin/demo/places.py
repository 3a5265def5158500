"""Real Sri Lankan towns with approximate outlines: a disc for each town, and a sketch of the island."""

import json
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

_TOWN_RADIUS_DEGREES = 0.06


class Place(NamedTuple):
    code: str
    parent: str
    en: str
    si: str
    ta: str
    lat: float | None = None
    lon: float | None = None
    population: int | None = None  # Only a rough figure.


PLACES = [
    Place("LK", "", "Sri Lanka", "ශ්‍රී ලංකාව", "இலங்கை"),
    Place("EAST", "LK", "Eastern Province", "නැගෙනහිර පළාත", "கிழக்கு மாகாணம்"),
    Place("SOUTH", "LK", "Southern Province", "දකුණු පළාත", "தென் மாகாணம்"),
    Place("WEST", "LK", "Western Province", "බස්නාහිර පළාත", "மேல் மாகாணம்"),
    Place("TRINCOMALEE", "EAST", "Trincomalee", "ත්‍රිකුණාමලය", "திருகோணமலை", 8.58, 81.21, 100_000),
    Place("BATTICALOA", "EAST", "Batticaloa", "මඩකලපුව", "மட்டக்களப்பு", 7.72, 81.69, 90_000),
    Place("KALMUNAI", "EAST", "Kalmunai", "කල්මුණේ", "கல்முனை", 7.41, 81.82, 100_000),
    Place("POTTUVIL", "EAST", "Pottuvil", "පොතුවිල්", "பொத்துவில்", 6.87, 81.82, 35_000),
    Place("HAMBANTOTA", "SOUTH", "Hambantota", "හම්බන්තොට", "அம்பாந்தோட்டை", 6.14, 81.12, 25_000),
    Place("MATARA", "SOUTH", "Matara", "මාතර", "மாத்தறை", 5.96, 80.54, 75_000),
    Place("GALLE", "SOUTH", "Galle", "ගාල්ල", "காலி", 6.05, 80.22, 90_000),
    Place("KALUTARA", "WEST", "Kalutara", "කළුතර", "களுத்துறை", 6.59, 79.97, 30_000),
    Place("NEGOMBO", "WEST", "Negombo", "මීගමුව", "நீர்கொழும்பு", 7.21, 79.85, 140_000),
]

# Longitude and latitude, clockwise from Point Pedro.
_COAST = """
    80.24 9.83, 80.45 9.60, 80.82 9.28, 80.98 8.96, 81.22 8.67, 81.25 8.54, 81.37 8.47, 81.44 8.12,
    81.58 7.93, 81.73 7.73, 81.86 7.41, 81.88 7.02, 81.83 6.78, 81.68 6.48, 81.33 6.20, 81.12 6.11,
    80.80 6.02, 80.59 5.92, 80.42 5.94, 80.21 6.02, 80.09 6.14, 79.99 6.42, 79.94 6.60, 79.84 6.93,
    79.82 7.21, 79.79 7.60, 79.70 8.10, 79.78 8.35, 79.92 8.57, 79.92 8.93, 80.10 9.13, 80.06 9.38,
    80.20 9.54, 79.95 9.68, 79.93 9.78, 80.05 9.82, 80.24 9.83
"""


def as_geojson() -> bytes:
    return json.dumps(
        {"type": "FeatureCollection", "features": [_feature(place) for place in PLACES]}
    ).encode()


def _feature(place: Place) -> dict[str, Any]:
    outline = _outline(place)
    return {
        "type": "Feature",
        "properties": place._asdict(),
        "geometry": outline and outline.__geo_interface__,
    }


def _outline(place: Place) -> BaseGeometry | None:
    island = shapely.from_wkt(f"POLYGON(({_COAST}))")
    if place.lat is None or place.lon is None:
        return None if place.parent else island
    return shapely.Point(place.lon, place.lat).buffer(_TOWN_RADIUS_DEGREES, quad_segs=4).intersection(island)
