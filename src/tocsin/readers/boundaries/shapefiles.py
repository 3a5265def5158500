"""Reads a shapefile out of its zip archive."""

import codecs
import io
import re
import struct
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapefile
import shapely

from tocsin.errors import Problem
from tocsin.readers import decoding
from tocsin.readers.archives import Zip
from tocsin.readers.boundaries import features, projections
from tocsin.readers.boundaries.features import Feature, Layer, Ring
from tocsin.readers.cells import quoted
from tocsin.readers.choices import Choices, NeedsChoice, progress_of

_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
_BYTES_A_POINT = 16
_AS_BYTES = "latin-1"  # Text is taken as it lies and decoded here, where a fault can be explained.
_DAMAGE = (
    shapefile.ShapefileException,
    struct.error,
    ValueError,
    LookupError,
    OverflowError,
    EOFError,
    TypeError,
)


def read(archive: Zip, name: str, given: Choices) -> Layer:
    shp, dbf, shx = archive.read(name), archive.beside(name, ".dbf"), archive.beside(name, ".shx")
    if dbf is None:
        raise Problem(f"The archive has {quoted(name)} but not its .dbf, which holds the names and codes.")
    layer = Layer()
    if not given.get("crs") and (definition := (archive.beside(name, ".prj") or b"").strip()):
        layer.crs = projections.of_shapefile(definition)
    elif not given.get("crs"):
        layer.remarks.append("The shapefile has no .prj, so its degrees were taken to be those of WGS 84.")
    encoding = decoding.codec(given.get("encoding") or _code_page(archive.beside(name, ".cpg") or b""))
    try:
        with warnings.catch_warnings(action="ignore"):
            for feature in _features(shp, dbf, shx, encoding, given):
                layer.add(feature)
    except _DAMAGE:
        where = f", at feature {len(layer.features) + 1}" if layer.features else ""
        raise Problem(f"The shapefile is damaged or cut short{where}. Export it again.") from None
    return layer


def _features(shp: bytes, dbf: bytes, shx: bytes | None, encoding: str, given: Choices) -> Iterator[Feature]:
    index = io.BytesIO(shx) if shx else None
    with shapefile.Reader(shp=io.BytesIO(shp), dbf=io.BytesIO(dbf), shx=index, encoding=_AS_BYTES) as file:
        count, keys = file.numRecords or 0, [_decoded(field.name, encoding) for field in file.data_fields]
        if file.shapeType not in _POLYGONS:
            raise Problem(f"The shapefile holds shapes of the type {file.shapeTypeName}, and no polygons.")
        points = len(shp) // _BYTES_A_POINT // (1 if file.shapeType == shapefile.POLYGON else 2) - 4 * count
        features.refuse_more(features=count, points=points, values=count * len(keys))
        if count != len(file.shx_reader.offsets if shx else file.shp_reader.offsets):
            raise Problem("The .shp and the .dbf have different numbers of features. Export them again.")
        for place, record in enumerate(file.iterRecords(deleted_as_None=True)):
            progress_of(given)("Reading features", place, count)
            if record is not None:
                values = (_decoded(value, encoding) if isinstance(value, str) else value for value in record)
                yield _feature(place + 1, dict(zip(keys, values, strict=True)), file.shape(place))


def _code_page(declared: bytes) -> str:
    """A .cpg says UTF-8, 1252, ANSI 1252 or 88591. The .dbf's own mark is left at a default too often."""
    label = re.sub(r"^(ansi|oem)\s*", "", declared[:40].decode("utf-8-sig", "replace").strip().lower())
    label = re.sub(r"^8859-?", "iso-8859-", label)
    try:
        return decoding.codec(f"cp{label}" if label.isdigit() else label)
    except Problem:
        return "utf-8"


def _decoded(text: str, encoding: str) -> str:
    """A field is cut at its width, which may be in the middle of a letter."""
    if text.isascii():
        return text
    raw = text.encode(_AS_BYTES)
    try:
        whole = codecs.getincrementaldecoder(encoding)().decode(raw)
        # "Peru" with its accent, in a code page, also ends like half a letter.
        return raw.decode(encoding) if whole.isascii() else whole
    except UnicodeError:
        cause = (
            f"The shapefile's text is not {encoding.upper()}, as in {quoted(raw.decode(errors='replace'))}."
        )
        raise NeedsChoice(cause, choice="encoding", advice=decoding.NAME_THE_ENCODING) from None


def _feature(number: int, properties: dict[str, Any], shape: Any) -> Feature:
    if not len(shape.points):
        return Feature(number, properties)
    starts = list(shape.parts)
    if starts != sorted(starts) or min(starts, default=0) < 0:
        raise ValueError("its rings overlap in the file")
    rings = np.split(np.array(shape.points, dtype=float)[:, :2], starts[1:])
    return Feature(number, properties, "Polygon", _polygons([ring for ring in rings if len(ring) >= 3]))


def _polygons(rings: list[Ring]) -> list[list[Ring]]:
    """Outer rings run clockwise. Any other is a hole in the smallest one around it, if there is one."""
    if len(rings) < 2 or not all(np.isfinite(ring).all() for ring in rings):
        return [[ring] for ring in rings]
    filled = np.array([shapely.Polygon(ring) for ring in rings])
    is_hole, sizes = shapely.is_ccw(shapely.get_exterior_ring(filled)), shapely.area(filled)
    holes, outers = np.flatnonzero(is_hole), np.flatnonzero(~is_hole)
    index = shapely.STRtree(shapely.point_on_surface(filled[holes]))
    around: dict[int, int] = {}
    for outer in sorted(outers.tolist(), key=lambda each: -sizes[each]):
        inside = holes[index.query(filled[outer], predicate="contains")]
        around |= dict.fromkeys(inside[sizes[inside] < sizes[outer]].tolist(), outer)
    polygons = {place: [ring] for place, ring in enumerate(rings) if place not in around}
    for hole, outer in around.items():
        polygons[outer].append(rings[hole])
    return list(polygons.values())
