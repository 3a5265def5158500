import pytest

from tests.directory.samples import workbook
from tocsin.errors import Problem
from tocsin.readers import tables

LAYOUT = tables.Layout({"id": [], "name": ["full name"], "sms": ["mobile"]}, key="id")
PLAIN = 'id,name,sms\n007,"Sample, Zoë",770000001\n'
ROW = {"id": "007", "name": "Sample, Zoë", "sms": "770000001"}


def rows(content, **options):
    return list(tables.read(content, LAYOUT, **options).rows)


@pytest.mark.parametrize(
    "content",
    [
        *(PLAIN.encode(e) for e in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        PLAIN.replace("\n", "\r\n").encode(),
        PLAIN.replace("\n", "\r").encode(),
        "id;name;sms\n007;Sample, Zoë;770000001".encode(),
        "sep=;\nid;name;sms\n007;Sample, Zoë;770000001".encode(),
        "ID\tFull_Name\t Mobile \n 007 \tSample, Zoë\t770000001\t\t".encode(),
        f"Wardens; north; 2031\n\n{PLAIN},,\n\n".encode(),
        PLAIN.replace("007", '="007"').encode(),
        (PLAIN + "id,name,sms\n").encode(),
        workbook(People=[["id", "name", "sms"], ["007", "Sample, Zoë", 770000001]]),
        workbook(Notes=[["Read me"]], People=[["Title"], [], ["id", "name", "sms"], list(ROW.values())]),
    ],
    ids=lambda content: repr(content[:24]),
)
def test_a_table_is_the_same_however_it_was_saved(content):
    assert [row.values for row in rows(content)] == [ROW]


@pytest.mark.parametrize(
    "content",
    [
        b'\n\nid,name\n1,"two\nlines"\n\n2,x',
        workbook(People=[[], [], [None, "id", "name"], [None, 1, "x"], [], [None, 2, "x"]]),
    ],
    ids=["csv", "workbook"],
)
def test_rows_are_numbered_as_a_spreadsheet_shows_them(content):
    assert [(row.number, row.values["id"]) for row in rows(content)] == [(4, "1"), (6, "2")]


def test_a_code_page_is_never_guessed_but_can_be_named():
    with pytest.raises(Problem, match=r"Line 2 is not UTF-8.*--encoding"):
        rows(PLAIN.encode("cp1252"))
    assert rows(PLAIN.encode("cp1252"), encoding="cp1252")[0].values == ROW


@pytest.mark.parametrize("encoding", ["klingon", "base64"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(Problem, match="no encoding"):
        rows(PLAIN.encode(), encoding=encoding)


def test_an_unused_column_gets_a_remark_with_the_nearest_name():
    table = tables.read(b"id,nmae\n1,x", LAYOUT)
    assert table.remarks == ['The column "nmae" is not used. Did you mean "name"?']


def test_a_row_whose_values_have_slipped_is_marked():
    assert [bool(row.fault) for row in rows(b"id,name\n1,Sample, Ann\n2")] == [True, False]


def test_a_number_too_long_for_a_workbook_shows_that_it_was_rounded():
    assert rows(workbook(People=[["id", "sms"], [12345678901234567890]]))[0].values["id"].endswith("E+19")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\n", "empty"),
        (b"name,sms\nx,1", 'heading "id", only "name", "sms"'),
        (b"id,sms,mobile\n1,2,3", 'both mean "sms"'),
        (b'id,name\n1,"Ann\n2,Bo\n', "Row 2 cannot be read"),
        (b"id,name\n1,\0", "zero byte"),
        (workbook(People=[["id"]])[:200], "workbook cannot be read"),
        (workbook(People=[]), "empty"),
        (workbook(North=[["id", "sms"]], South=[["id", "sms"]]), '"North", "South"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_used_is_refused_with_its_cause(content, cause):
    with pytest.raises(Problem, match=cause):
        rows(content)
