"""Boundary files and archives as other programs write them."""

import io
import zipfile

import shapefile
from pyproj import CRS


def zipped(files, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return packed.getvalue()


def shapefile_parts(*named_rings, stem="areas", crs="EPSG:4326", encoding="utf-8"):
    """Each feature is a name and its rings, which are written in the direction given."""
    parts = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts, encoding=encoding) as writer:
        writer.field("code", "C", 8)
        writer.field("name", "C", 40)
        for number, (name, rings) in enumerate(named_rings, 1):
            writer.poly(rings)
            writer.record(f"{number:02}", name)
    files = {f"{stem}.{ending}": part.getvalue() for ending, part in parts.items()}
    return files | ({f"{stem}.prj": CRS(crs).to_wkt("WKT1_ESRI")} if crs else {})


def kml(*placemarks):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
        f"<Document><name>Map</name><Folder>{''.join(placemarks)}</Folder></Document></kml>"
    )


def placemark(about, outer, *holes):
    def ring(side, points):
        listed = " ".join(f"{x},{y},0" for x, y in points)
        return f"<{side}><LinearRing><coordinates>\n{listed}\n</coordinates></LinearRing></{side}>"

    rings = ring("outerBoundaryIs", outer) + "".join(ring("innerBoundaryIs", hole) for hole in holes)
    label = "<Point><coordinates>80,7</coordinates></Point>"
    return f"<Placemark>{about}<MultiGeometry>{label}<Polygon>{rings}</Polygon></MultiGeometry></Placemark>"
