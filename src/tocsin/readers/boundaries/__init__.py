"""Boundaries from GeoJSON, KML, KMZ or a zipped shapefile, in degrees whatever their projection."""

from typing import Unpack

from tocsin.errors import Problem, some_of
from tocsin.readers import archives, choices, decoding, grids, workbooks
from tocsin.readers.boundaries import geojson, kml, projections, shapefiles
from tocsin.readers.boundaries.features import MOST_BYTES, Feature, Layer
from tocsin.readers.cells import quoted
from tocsin.readers.choices import Choices

__all__ = ["MOST_BYTES", "Feature", "Layer", "is_table", "read"]

_ENDINGS = (".shp", ".kml", ".geojson")
_MAIN_KML = "doc.kml"
_FORMATS = "GeoJSON, KML, KMZ or a zipped shapefile"
_OTHER_FILES = {
    b"\x00\x00\x27\x0a": "This is one part of a shapefile. Zip its .shp, .shx, .dbf and .prj together.",
    b"SQLite format 3": f"This is a GeoPackage or another database. Export it as {_FORMATS}.",
}


def is_table(content: bytes) -> bool:
    """Whether it is for the reader of tables instead."""
    content = archives.gunzipped(content, MOST_BYTES)
    if workbooks.is_workbook(content):
        return True
    if archives.is_zip(content):
        archive = archives.Zip(content, MOST_BYTES)
        return not _layers(archive) and bool(archive.ending(*grids.ENDINGS))
    is_marked = decoding.first_sign(content) in (b"{", b"[", b"<", b"\x1e")
    return not is_marked and not content.startswith(tuple(_OTHER_FILES))


def read(content: bytes, **given: Unpack[Choices]) -> Layer:
    content, crs = archives.gunzipped(content, MOST_BYTES), given.get("crs")
    choices.progress_of(given)("Opening the file", 0, 0)
    if archives.is_zip(content):
        layer = _from_archive(archives.Zip(content, MOST_BYTES), given)
    else:
        layer = _from_text(content, given)
    if not layer.features:
        raise Problem(" ".join(["The file holds no features.", *layer.remarks]))
    if crs:
        layer.crs = projections.named(crs)
    projections.to_degrees(layer)
    return layer


def _layers(archive: archives.Zip) -> list[str]:
    return archive.ending(*_ENDINGS) or archive.ending(".json")


def _from_archive(archive: archives.Zip, given: Choices) -> Layer:
    if not (names := _layers(archive)):
        held = some_of([quoted(name) for name in archive.names], at_most=4) or "nothing"
        raise Problem(f"The archive has no .shp, .kml or .geojson file. It holds {held}.")
    # GDAL puts each layer of a KMZ in a file of its own, and only links to them in the main one.
    if len(names) > 1 and _MAIN_KML in names and b"Placemark" not in archive.read(_MAIN_KML):
        names.remove(_MAIN_KML)
    name = choices.part(names, given.get("part"), noun="file", what="boundaries")
    if name.lower().endswith(".shp"):
        return shapefiles.read(archive, name, given)
    return _from_text(archive.read(name), given)


def _from_text(content: bytes, given: Choices) -> Layer:
    for start, refusal in _OTHER_FILES.items():
        if content.startswith(start):
            raise Problem(refusal)
    if decoding.first_sign(content) == b"<":
        return kml.read(content, given)
    return geojson.read(content, given.get("encoding"), declared_crs=not given.get("crs"))
