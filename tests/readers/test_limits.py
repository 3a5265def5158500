"""Past each limit comes a refusal that names it. A limit that is costly to reach is lowered for its test."""

import gzip
import io
import json
import struct
import sys
import tracemalloc
import zipfile

import pytest

from tests.directory.samples import feature, geojson, workbook
from tests.readers.samples import kml, placemark, shapefile_parts, zipped
from tocsin.directory import faults
from tocsin.errors import Problem
from tocsin.readers import archives, boundaries, grids, tables
from tocsin.readers.boundaries import features

LAYOUT = tables.Layout({"id": []}, key="id")
RING = [(80, 7), (80, 8), (81, 8), (81, 7), (80, 7)]


def rows(content):
    return list(tables.read(content, LAYOUT).rows)


def peak_of_refusal(read, content, cause):
    tracemalloc.start()
    try:
        with pytest.raises(Problem, match=cause):
            read(content)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module")
def bomb():
    return zipped({"a.kml": bytes(60_000_000)})


def stating(size, archive):
    at = archive.rindex(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", size) + archive[at + 4 :]


def test_a_zip_bomb_is_refused_without_being_unpacked_whatever_size_it_states(bomb):
    assert peak_of_refusal(boundaries.read, bomb, "100 times its size") < 1e6
    assert peak_of_refusal(boundaries.read, stating(1000, bomb), "damaged") < 1e6
    assert peak_of_refusal(rows, bomb.replace(b"a.kml", b"a.csv"), "100 times its size") < 1e6
    book = stating(4_000_000_000, zipped({"xl/workbook.xml": ""}))
    assert peak_of_refusal(rows, book, "over 1,000 MB") < 1e6


def test_a_gzip_bomb_is_refused_part_of_the_way():
    assert peak_of_refusal(rows, gzip.compress(bytes(10**6)) * 1000, "100 times its size") < 1.5e8


def test_an_archive_that_cannot_be_unpacked_within_bounds_is_refused():
    with pytest.raises(Problem, match="unusual way"):
        rows(zipped({"a.csv": "id"}, zipfile.ZIP_BZIP2))
    with pytest.raises(Problem, match="10,000 files"):
        rows(zipped(dict.fromkeys(map(str, range(archives.MOST_MEMBERS + 1)), ""), zipfile.ZIP_STORED))


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux limits the reading process's memory.")
@pytest.mark.parametrize("cell", [b'"XFD1048576"', b'"CQ1048576"'])
def test_a_workbook_with_a_far_cell_does_not_end_this_process(cell):
    with zipfile.ZipFile(io.BytesIO(workbook(People=[["id"], [1]]))) as book:
        parts = {name: book.read(name).replace(b'"A2"', cell) for name in book.namelist()}
    with pytest.raises(Problem, match="stray cell"):
        rows(zipped(parts))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (b"," * 10**7, "longer than"),
        (b'"a few words\n",' * 10**5, "longer than"),
        (b"x," * 1001, "1,000 columns"),
    ],
    ids=["one line", "many lines", "columns"],
)
def test_a_row_is_refused_before_it_fills_the_memory(row, cause):
    assert peak_of_refusal(rows, b"id,name\n" + b"1,a\n" * 50 + row, f"Row 52 .*{cause}") < 3e7


def test_empty_columns_to_a_sheets_edge_do_not_count():
    assert [row.values for row in rows(b"id" + b"," * 16_383 + b"\n1" + b"," * 16_383)] == [{"id": "1"}]


@pytest.mark.parametrize(("limit", "cause"), [("MOST_LINES", "3 lines"), ("MOST_BYTES", "over 0 MB")])
def test_a_table_that_is_too_long_is_refused_before_any_row_is_read(monkeypatch, limit, cause):
    monkeypatch.setattr(grids, limit, 3)
    with pytest.raises(Problem, match=cause):
        tables.read(b"id\r1\r2\r3\r", LAYOUT)


def test_a_check_is_given_up_after_too_many_bad_rows(monkeypatch):
    monkeypatch.setattr(faults, "MOST_BAD_ROWS", 1001)
    bad = faults.BadRows()
    with pytest.raises(
        faults.BreaksRules, match=r"Row 999: No\.\nThere are 1 more\.\n.*given up after 1,001"
    ):
        for number in range(2000):
            bad.add(number, "No.")


@pytest.mark.parametrize(
    "content",
    [
        geojson(*[feature("A")] * 3),
        kml(placemark("<name>A</name>", RING) * 3).encode(),
        zipped(shapefile_parts(*[("A", [RING])] * 3)),
    ],
    ids=["geojson", "kml", "shapefile"],
)
@pytest.mark.parametrize(("what", "most"), [("features", 2), ("points", 14), ("values", 2)])
def test_boundaries_have_the_same_limits_in_every_format(monkeypatch, content, what, most):
    assert len(boundaries.read(content).features) == 3
    monkeypatch.setattr(features, f"MOST_{what.upper()}", most)
    with pytest.raises(Problem, match=f"more than {most} {what}"):
        boundaries.read(content)


def test_nesting_is_limited():
    geometry = {"type": "GeometryCollection", "geometries": []}
    for _ in range(features.MOST_NESTING):
        geometry = {"type": "GeometryCollection", "geometries": [geometry]}
    for content in (json.dumps(geometry), "[" * 100_000, "<kml>" + "<Folder>" * 100_000):
        with pytest.raises(Problem, match="nested"):
            boundaries.read(content.encode())
