"""Reads the features of a GeoJSON file."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from pyproj import CRS
from pyproj.exceptions import CRSError
from shapely.geometry.base import BaseGeometry

from tocsin.errors import Problem
from tocsin.readers import decoding

REPROJECT = "Export it again as longitude and latitude in degrees (WGS 84, EPSG:4326)."


@dataclass(frozen=True)
class Feature:
    number: int  # Counted from 1.
    properties: dict[str, Any]
    geometry: Any


def read(content: bytes) -> list[Feature]:
    document = _parse(content)
    if not isinstance(document, dict) or not ("features" in document or document.get("type") == "Feature"):
        raise Problem("This is JSON, but not a GeoJSON FeatureCollection or Feature.")
    _refuse_projection(document.get("crs"))
    members = document.get("features", [document])
    if not isinstance(members, list) or not members:
        raise Problem("The file holds no features.")
    return [_feature(number, member) for number, member in enumerate(members, start=1)]


def shape(geometry: Any) -> BaseGeometry:
    """The polygons as they were drawn, which may be invalid."""
    try:
        polygons = _polygons(geometry)
    except (KeyError, IndexError, TypeError, ValueError, OverflowError):
        raise Problem("Its geometry is not well-formed GeoJSON.") from None
    if not polygons:
        raise Problem(f"Its {geometry['type']} encloses no ground. An outline is a Polygon or MultiPolygon.")
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _parse(content: bytes) -> Any:
    if content.startswith((b"PK\x03\x04", b"\x00\x00\x27\x0a")) or content.lstrip().startswith(b"<"):
        raise Problem("This is not GeoJSON. Convert KML or a shapefile first, for example with QGIS.")
    text = decoding.decode(content)
    if not text.strip():
        raise Problem("The file is empty.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise Problem(
            f"This is not GeoJSON. Line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise Problem("This is not GeoJSON: it is nested too deeply, or a number is too long.") from None


def _refuse_projection(declared: Any) -> None:
    try:
        crs = CRS.from_user_input(declared["properties"]["name"])
    except (KeyError, TypeError, CRSError):
        return  # The coordinates themselves are checked too.
    if crs.is_projected:
        raise Problem(f'The file is in the projection "{crs.name}". {REPROJECT}')


def _feature(number: int, member: Any) -> Feature:
    if not isinstance(member, dict) or not isinstance(properties := member.get("properties") or {}, dict):
        raise Problem(f"Feature {number} is not a GeoJSON Feature.")
    own_id = {"id": member["id"]} if "id" in member else {}
    return Feature(number, own_id | properties, member.get("geometry"))


def _polygons(geometry: Any) -> list[shapely.Polygon]:
    match geometry["type"]:
        case "Polygon":
            return _polygon(geometry["coordinates"])
        case "MultiPolygon":
            return [polygon for rings in geometry["coordinates"] for polygon in _polygon(rings)]
        case "GeometryCollection":
            return [polygon for member in geometry["geometries"] for polygon in _polygons(member)]
    return []


def _polygon(rings: Any) -> list[shapely.Polygon]:
    """Simplified files hold rings that have shrunk to a line. They enclose nothing, so they are left out."""
    points = [np.array([(point[0], point[1]) for point in ring], dtype=float) for ring in rings]
    if not all(np.isfinite(ring).all() for ring in points):
        raise ValueError("a coordinate is not a number")
    if not points or len(points[0]) < 3:
        return []
    return [shapely.Polygon(points[0], [hole for hole in points[1:] if len(hole) >= 3])]
