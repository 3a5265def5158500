"""Small files as users would bring them, and ways to look at what they left behind."""

import csv
import io
import json
import zipfile
from xml.sax.saxutils import escape

from tocsin.directory import setup
from tocsin.directory.area_import import import_areas
from tocsin.directory.recipient_export import export_recipients
from tocsin.directory.recipient_import import import_recipients


def apply(text, **options):
    return setup.apply(text.encode(), actor="tester", **options)


def square(west=80.0, south=7.0, side=0.5):
    ring = [[west, south], [west + side, south], [west + side, south + side], [west, south + side]]
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def feature(code, name="Somewhere", **properties):
    geometry = properties.pop("geometry", square())
    return {"type": "Feature", "properties": {"code": code, "name": name, **properties}, "geometry": geometry}


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def add_areas(*features, **options):
    options = {"scheme": "ZONE", "code": "code", "name": "name"} | options
    return import_areas(geojson(*features), actor="tester", **options)


def enrol(content, **options):
    return import_recipients(
        content.encode() if isinstance(content, str) else content, actor="tester", **options
    )


def exported():
    out = io.StringIO()
    export_recipients(out)
    return out.getvalue()


def people():
    """What is stored of each recipient, by id, without the empty values."""
    rows = csv.DictReader(io.StringIO(exported()))
    return {row["id"]: {key: value for key, value in row.items() if value and key != "id"} for row in rows}


def workbook(**sheets):
    """An .xlsx file. Each sheet is a list of rows; None is an empty cell."""
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    package = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    listed = "".join(
        f'<sheet name="{name}" sheetId="{n}" r:id="{name}"/>' for n, name in enumerate(sheets, 1)
    )
    links = "".join(
        f'<Relationship Id="{name}" Type="{office}/worksheet" Target="worksheets/{name}.xml"/>'
        for name in sheets
    )
    root = f'<Relationship Id="book" Type="{office}/officeDocument" Target="xl/workbook.xml"/>'
    parts = {
        "_rels/.rels": f"<Relationships {package}>{root}</Relationships>",
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{office}"><sheets>{listed}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f"<Relationships {package}>{links}</Relationships>",
    }
    for name, rows in sheets.items():
        data = "".join(_row(number, row) for number, row in enumerate(rows, 1))
        parts[f"xl/worksheets/{name}.xml"] = f"<worksheet {main}><sheetData>{data}</sheetData></worksheet>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def _row(number, values):
    cells = (_cell(f"{chr(65 + n)}{number}", value) for n, value in enumerate(values) if value is not None)
    return f'<row r="{number}">{"".join(cells)}</row>'


def _cell(place, value):
    if value == "#N/A":
        return f'<c r="{place}" t="e"><f>NA()</f><v>#N/A</v></c>'
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
    return f'<c r="{place}"><v>{value}</v></c>'
