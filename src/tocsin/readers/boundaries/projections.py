"""From any coordinate system to longitude and latitude on WGS 84."""

import re
from typing import Any

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from tocsin.errors import Problem
from tocsin.readers.boundaries.features import Layer
from tocsin.readers.cells import quoted
from tocsin.readers.choices import NeedsChoice

_WGS84 = "OGC:CRS84"
# Codes alone, since PROJ's own notation can name a file.
_CODE = re.compile(r"(?:.*\b(EPSG|ESRI|OGC|IGNF)\b.*[:/#\s])?(\w+)", re.IGNORECASE)
_LONGEST_CODE = 100
_LONGEST_DEFINITION = 20_000
_NAME_IT = "Name its coordinate system, such as --crs EPSG:32644."


def named(text: str) -> CRS:
    """EPSG:5235, 5235, or the URN or URL of such a code."""
    try:
        if len(text) <= _LONGEST_CODE and (code := _CODE.fullmatch(text.strip())):
            return CRS.from_authority((code[1] or "EPSG").upper(), code[2])
    except (ProjError, UnicodeError):
        pass
    raise _unknown(f"{quoted(text)} is not the code of a known coordinate system.")


def of_geojson(declared: Any) -> CRS | None:
    match declared:
        case {"properties": {"name": code} | {"code": code}}:
            return named(str(code))
    return None  # The coordinates themselves are checked too.


def of_shapefile(definition: bytes) -> CRS:
    try:
        return CRS.from_wkt(definition[:_LONGEST_DEFINITION].decode("utf-8-sig", "replace").strip())
    except ProjError:
        raise _unknown("The shapefile's .prj cannot be understood.") from None


def to_degrees(layer: Layer) -> None:
    rings = [ring for feature in layer.features for polygon in feature.polygons for ring in polygon]
    firsts = np.array([ring[0] for ring in rings if len(ring)]).reshape(-1, 2)
    firsts = np.abs(firsts[np.isfinite(firsts).all(axis=1)])
    x, y = np.median(firsts, axis=0) if len(firsts) else (None, None)
    in_metres = x is not None and y is not None and max(x, y) > 360
    if layer.crs is None or layer.crs.is_geographic:
        if in_metres:
            raise _unknown(f"Coordinates such as {x:.0f}, {y:.0f} belong to a projection that is not named.")
    elif not layer.crs.is_projected:
        raise _unknown(f"The coordinate system {quoted(layer.crs.name)} has no known place on Earth.")
    elif x is not None and not in_metres:
        raise _unknown(f"The file is said to be in {quoted(layer.crs.name)}, but it seems to hold degrees.")
    if layer.crs is None or layer.crs.equals(_WGS84, ignore_axis_order=True):
        return
    transformer = _transformer(layer.crs)
    for ring in rings:
        ring[:, 0], ring[:, 1] = transformer.transform(ring[:, 0], ring[:, 1])
    for feature in layer.features:
        match feature.point:
            case (int() | float() as east, int() | float() as north) if max(abs(east), abs(north)) < 1e12:
                feature.point = transformer.transform(east, north)
    if layer.crs.is_projected:
        layer.remarks.append(f"The coordinates were converted from {quoted(layer.crs.name)}.")
    if "ballpark" in transformer.description.lower():
        layer.remarks.append("The file's datum is not known here, so it may lie some hundred metres off.")


def _transformer(crs: CRS) -> Transformer:
    try:
        return Transformer.from_crs(crs, _WGS84, always_xy=True)
    except ProjError:
        raise _unknown(f"The coordinate system {quoted(crs.name)} cannot be converted.") from None


def _unknown(cause: str) -> Problem:
    return NeedsChoice(cause, choice="crs", advice=_NAME_IT)
