import gzip
import json

import pytest
import shapely

from tests.readers.samples import kml, placemark, shapefile_parts, zipped
from tocsin.errors import Problem
from tocsin.readers import boundaries

SHORE = [(80, 7), (80, 8), (81, 8), (81, 7), (80, 7)]  # Clockwise.
LAKE = [(80.2, 7.2), (80.8, 7.2), (80.8, 7.8), (80.2, 7.8), (80.2, 7.2)]
NAME = "<name>Bahía</name>"
DATA = NAME + '<ExtendedData><Data name="code"><value>01</value></Data></ExtendedData>'
SCHEMA = (
    NAME + '<ExtendedData><SchemaData><SimpleData name="code">01</SimpleData></SchemaData></ExtendedData>'
)
ARCGIS = (
    NAME + "<description><![CDATA[<table><tr>\n<td>code</td>\n<td>01</td>\n</tr></table>]]></description>"
)
KML = kml(placemark(DATA, SHORE, LAKE))
PARTS = shapefile_parts(("Bahía", [SHORE, LAKE]))
WESTERN = shapefile_parts(("Bahía", [SHORE, LAKE]), encoding="cp1252")
FEATURE = {
    "type": "Feature",
    "properties": {"code": "01", "name": "Bahía"},
    "geometry": {"type": "Polygon", "coordinates": [SHORE, LAKE]},
}
# On its central meridian, UTM's easting is 500 km. A degree of latitude is 110.53 km at the equator.
UTM_44N = [(500_000, 0), (500_000, 110_530), (400_000, 0), (500_000, 0)]


def without(ending, parts=PARTS):
    return {name: content for name, content in parts.items() if not name.endswith(ending)}


def in_utm(**members):
    return json.dumps(
        FEATURE | {"geometry": {"type": "Polygon", "coordinates": [UTM_44N]}} | members
    ).encode()


SAVED = {
    "geojson": (json.dumps({"type": "FeatureCollection", "features": [FEATURE]}).encode("utf-16"), {}),
    "a feature to a line": (f"\x1e{json.dumps(FEATURE)}\n".encode(), {}),
    "gzip": (gzip.compress(json.dumps([FEATURE]).encode()), {}),
    "zipped geojson": (zipped({"a.geojson": json.dumps(FEATURE)}), {}),
    "kml": (KML.encode(), {}),
    "kml after a blank line": (f"\ufeff\r\n{KML}".encode(), {}),
    "kml in utf-16": (KML.encode("utf-16"), {}),
    "kml in a code page": (KML.replace("UTF-8", "windows-1252").encode("cp1252"), {}),
    "kml with spaces after commas": (KML.replace(",", ", ").encode(), {}),
    "kml with a schema": (kml(placemark(SCHEMA, SHORE, LAKE)).encode(), {}),
    "kml from arcgis": (kml(placemark(ARCGIS, SHORE, LAKE)).encode(), {}),
    "kmz": (zipped({"doc.kml": KML, "files/pin.png": "x"}), {}),
    "kmz from gdal": (zipped({"doc.kml": kml("<NetworkLink/>"), "layers/a.kml": KML}), {}),
    "shapefile": (zipped(PARTS), {}),
    "shapefile in a folder": (zipped({f"GIS/{name.upper()}": part for name, part in PARTS.items()}), {}),
    "shapefile with no index": (zipped(without("shx")), {}),
    "shapefile with no prj": (zipped(without("prj")), {}),
    "shapefile with a cpg": (zipped(WESTERN | {"areas.cpg": "ANSI 1252"}), {}),
    "shapefile in a named code page": (zipped(WESTERN), {"encoding": "cp1252"}),
    "one layer of two": (zipped(PARTS | shapefile_parts(("x", [SHORE]), stem="other")), {"part": "areas"}),
}


@pytest.mark.parametrize("how", SAVED)
def test_an_area_is_the_same_however_it_was_saved(how):
    content, given = SAVED[how]
    [feature] = boundaries.read(content, **given).features
    assert (feature.properties["code"], feature.properties["name"]) == ("01", "Bahía")
    assert feature.shape().equals(shapely.Polygon(SHORE, [LAKE]))
    assert not boundaries.is_table(content)


@pytest.mark.parametrize(
    ("content", "given"),
    [
        (zipped(shapefile_parts(("x", [UTM_44N]), crs="EPSG:32644")), {}),
        (zipped(shapefile_parts(("x", [UTM_44N]), crs="EPSG:32643")), {"crs": "32644"}),
        (in_utm(crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32644"}}), {}),
        (in_utm(), {"crs": "epsg:32644"}),
    ],
    ids=["prj", "a wrong prj", "declared", "named"],
)
def test_a_projection_becomes_degrees(content, given):
    layer = boundaries.read(content, **given)
    assert layer.features[0].shape().bounds == pytest.approx((80.1013, 0, 81, 1), abs=1e-4)
    assert "UTM zone 44N" in layer.remarks[0]


def test_an_old_datum_is_shifted():
    """Kandawala lies about 230 m from WGS 84 in Sri Lanka."""
    [feature] = boundaries.read(zipped(shapefile_parts(("x", [SHORE]), crs="EPSG:4244"))).features
    assert feature.shape().bounds[0] == pytest.approx(80.0021, abs=2e-4)


def test_a_shapefiles_rings_are_sorted_into_islands_lakes_and_islands_in_lakes():
    island = [(80.3, 7.3), (80.3, 7.7), (80.7, 7.7), (80.7, 7.3), (80.3, 7.3)]
    pond = [(80.4, 7.4), (80.6, 7.4), (80.6, 7.6), (80.4, 7.6), (80.4, 7.4)]
    backwards = [(x + 3, y) for x, y in LAKE]
    [feature] = boundaries.read(
        zipped(shapefile_parts(("x", [pond, LAKE, island, backwards, SHORE])))
    ).features
    assert feature.shape().is_valid
    assert feature.shape().area == pytest.approx(1 - 0.36 + 0.16 - 0.04 + 0.36)


def test_pins_and_links_in_kml_are_left_out_with_a_remark():
    pin = "<Placemark><Point><coordinates>80,7</coordinates></Point></Placemark>"
    layer = boundaries.read(kml(pin, "<NetworkLink/>", placemark(NAME, SHORE)).encode())
    assert [feature.number for feature in layer.features] == [2]
    assert "not fetched" in layer.remarks[0] and "left out: 1" in layer.remarks[1]


def test_decimal_commas_in_kml_are_not_taken_for_other_numbers():
    content = kml(placemark(NAME, LAKE).replace(".", ",").replace(",0 ", " ").replace(",0\n", "")).encode()
    with pytest.raises(Problem, match="longitude,latitude"):
        boundaries.read(content).features[0].shape()


REFUSED = {
    "--crs": in_utm(),
    "not the code of a known": in_utm(crs={"properties": {"name": "+proj=utm +zone=44"}}),
    "projection that is not named": zipped(shapefile_parts(("x", [UTM_44N]), crs=None)),
    "prj cannot be understood": zipped(PARTS | {"areas.prj": "Kandawala"}),
    "not UTF-8.*--encoding": zipped(WESTERN),
    "text is not UTF-8": zipped(shapefile_parts(("Perú", [SHORE]), encoding="cp1252")),
    r"not its \.dbf": zipped(without("dbf")),
    "damaged or cut short": zipped(PARTS | {"areas.shp": PARTS["areas.shp"][:-40]}),
    "different numbers": zipped(PARTS | without(("shp", "shx"), shapefile_parts(*[("x", [SHORE])] * 2))),
    "other.shp.*--part": zipped(PARTS | shapefile_parts(("x", [SHORE]), stem="other")),
    "one part of a shapefile": PARTS["areas.shp"],
    "It holds .map.tab": zipped({"map.tab": ""}),
    "GeoPackage": b"SQLite format 3\0",
    "TopoJSON": b'{"type": "Topology"}',
    "Esri": b'{"features": [{"attributes": {}}]}',
    "DOCTYPE": b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>',
    "not well-formed.*line 3": f"\n{KML}".replace("Bahía", "A & B").encode(),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_names_its_cause(cause):
    with pytest.raises(Problem, match=cause):
        boundaries.read(REFUSED[cause])
