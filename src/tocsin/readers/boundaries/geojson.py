"""Reads the features of a GeoJSON file."""

import json
import re
from contextlib import suppress
from typing import Any

import numpy as np

from tocsin.errors import Problem
from tocsin.readers import decoding
from tocsin.readers.boundaries import features, projections
from tocsin.readers.boundaries.features import Feature, Layer, Ring

_MALFORMED = (KeyError, IndexError, TypeError, ValueError, OverflowError)
_BETWEEN_DOCUMENTS = re.compile(r"[\s\x1e]*")


def read(content: bytes, encoding: str | None = None, *, declared_crs: bool = True) -> Layer:
    # Parsing costs by the bracket and the comma, so they are counted first.
    features.refuse_more(points=content.count(b"[") * 4 // 5, features=content.count(b"{") // 5)
    features.refuse_more(values=content.count(b",") - 3 * min(content.count(b"["), features.MOST_POINTS))
    layer = Layer()
    for document in _parse(decoding.decode(content, encoding, advice=decoding.NAME_THE_ENCODING)):
        for member in _members(document):
            layer.add(_feature(len(layer.features) + 1, member))
        if declared_crs and isinstance(document, dict) and document.get("crs"):
            layer.crs = projections.of_geojson(document["crs"])
    return layer


def _parse(text: str) -> list[Any]:
    """Some programs write a feature to a line, with nothing around them."""
    decoder, documents, position = json.JSONDecoder(object_hook=_packed), [], 0
    try:
        while (gap := _BETWEEN_DOCUMENTS.match(text, position)) and gap.end() < len(text):
            document, position = decoder.raw_decode(text, gap.end())
            documents.append(document)
            features.refuse_more(features=len(documents))
    except json.JSONDecodeError as error:
        raise Problem(
            f"This is not GeoJSON. Line {error.lineno}, column {error.colno}: {error.msg}."
        ) from None
    except (RecursionError, ValueError):
        raise Problem("This is not GeoJSON: it is nested too deeply, or a number is too long.") from None
    if not documents:
        raise Problem("The file is empty.")
    return documents


def _packed(member: dict[str, Any]) -> dict[str, Any]:
    """An array takes a seventh of the memory of the lists, so each outline is packed as it is read."""
    with suppress(*_MALFORMED):
        if member.get("type") == "Polygon":
            member["coordinates"] = _rings(member["coordinates"])
        elif member.get("type") == "MultiPolygon":
            member["coordinates"] = [_rings(rings) for rings in member["coordinates"]]
    return member


def _members(document: Any) -> list[Any]:
    match document:
        case {"type": "Topology"}:
            raise Problem("This is TopoJSON. Export it as GeoJSON, KML or a zipped shapefile.")
        case {"features": [{"attributes": _}, *_]}:
            raise Problem("This is Esri's JSON. Export it as GeoJSON, KML or a zipped shapefile.")
        case {"features": members}:
            return members if isinstance(members, list) else []
        case {"type": "Feature"}:
            return [document]
        case {"type": "Polygon" | "MultiPolygon" | "GeometryCollection"}:
            return [{"geometry": document}]
        case [{"type": "Feature"}, *_]:
            return list(document)
    raise Problem("This is JSON, but not a GeoJSON FeatureCollection or Feature.")


def _feature(number: int, member: Any) -> Feature:
    if not isinstance(member, dict) or not isinstance(properties := member.get("properties") or {}, dict):
        raise Problem(f"Feature {number} is not a GeoJSON Feature.")
    feature = Feature(number, ({"id": member["id"]} if "id" in member else {}) | properties)
    if (geometry := member.get("geometry")) is not None:
        try:
            feature.polygons, feature.kind = _polygons(geometry, depth=1), geometry["type"][:40].strip()
            if feature.kind == "Point":
                feature.point = geometry["coordinates"][0], geometry["coordinates"][1]
        except (*_MALFORMED, AttributeError):
            feature.kind = ""
        if not feature.kind:
            feature.kind, feature.fault = "geometry", "Its geometry is not well-formed GeoJSON."
    return feature


def _polygons(geometry: Any, depth: int) -> list[list[Ring]]:
    if depth > features.MOST_NESTING:
        raise Problem(f"Geometries are nested more than {features.MOST_NESTING} deep.")
    match geometry["type"]:
        case "Polygon":
            return [_rings(geometry["coordinates"])]
        case "MultiPolygon":
            return [_rings(rings) for rings in geometry["coordinates"]]
        case "GeometryCollection":
            return [polygon for member in geometry["geometries"] for polygon in _polygons(member, depth + 1)]
    return []


def _rings(rings: Any) -> list[Ring]:
    return [ring if isinstance(ring, np.ndarray) else _ring(ring) for ring in rings]


def _ring(points: Any) -> Ring:
    pairs = [(x, y) for x, y, *_height in points if not isinstance(x, list)]
    if len(pairs) < len(points) or any(isinstance(point, str) for point in points[:1]):
        raise ValueError("a point is not a list of numbers")
    return np.array(pairs, dtype=float).reshape(-1, 2)
