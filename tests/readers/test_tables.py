import gzip

import pytest

from tests.directory.samples import workbook
from tests.readers.samples import zipped
from tocsin.errors import Problem
from tocsin.profiles import places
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
        (PLAIN + "\ufeffID,Name,SMS\n").encode(),
        (PLAIN + "id,Full name,Mobile\n").encode(),
        (PLAIN + "Total,,770000001\n").encode(),
        (PLAIN + ",Total:,1\n").encode(),
        gzip.compress(PLAIN.encode(), mtime=0),
        zipped({"lists/People.CSV": PLAIN, "readme.txt": "Hello", "__MACOSX/lists/._People.CSV": "\0"}),
        workbook(People=[["id", "name", "sms"], ["007", "Sample, Zoë", 770000001]]),
        workbook(Notes=[["Read me"]], People=[["Title"], [], ["id", "name", "sms"], list(ROW.values())]),
    ],
    ids=lambda content: repr(content[:10]),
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


def test_rows_that_sorting_put_above_the_header_get_a_remark_and_a_title_none():
    table = tables.read(b"Wardens,,\na1,Ann,1\nb2,Bo,2\nid,name,sms\nz3,Zed,3", LAYOUT)
    assert table.remarks == ["These rows are above the headings, and were passed over: 2, 3."]


def test_a_row_whose_values_have_slipped_is_marked():
    assert [bool(row.fault) for row in rows(b"id,name\n1,Sample, Ann\n2")] == [True, False]


def test_a_formula_that_failed_is_not_taken_for_an_empty_cell():
    assert rows(workbook(People=[["id", "sms"], ["a", "#N/A"]]))[0].values["sms"] == "#N/A"


def test_a_number_too_long_for_a_workbook_shows_that_it_was_rounded():
    assert rows(workbook(People=[["id", "sms"], [12345678901234567890]]))[0].values["id"].endswith("E+19")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\n", "empty"),
        (b"name,sms\nx,1", 'heading "id", only "name", "sms"'),
        (b"id,sms,mobile\n1,2,3", 'both mean "sms"'),
        (b'id,name\n1,"Ann\n2,Bo\n', "Row 2 cannot be read"),
        (b"id,sms\n1,2\nid,name,sms\n3,x,4", "Row 3 begins a second table"),
        (b"id,name,sms\n1,x,2\n\nMobile,Name,ID\n3,y,4", "Row 4 begins a second table"),
        (b"id,name\n1,\0", "zero byte"),
        (b'// Exported\n{\n "type": "Feature"}', "seems to be JSON"),
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table><tr><td>id</td></tr></table>", "web page"),
        (zipped({"word/document.xml": ""}), "no CSV or workbook"),
        (zipped({"a.csv": PLAIN, "b.csv": PLAIN}), '"a.csv", "b.csv".*--part'),
        (workbook(People=[["id"]])[:200], "workbook cannot be read"),
        (workbook(People=[]), "empty"),
        (workbook(North=[["id", "sms"]], South=[["id", "sms"]]), '"North", "South"'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_table_that_cannot_be_used_is_refused_with_its_cause(content, cause):
    with pytest.raises(Problem, match=cause):
        rows(content)


def test_a_sheet_or_a_zipped_file_can_be_chosen():
    book = workbook(North=[["id", "sms"], ["n", 1]], South=[["id", "sms"], ["s", 2]])
    assert rows(book, part="south")[0].values["id"] == "s"
    assert rows(zipped({"x/a.csv": "id\na", "x/b.csv": PLAIN}), part="b")[0].values == ROW
    with pytest.raises(Problem, match=r'no file "c", only "a\.csv", "b\.csv"'):
        rows(zipped({"a.csv": PLAIN, "b.csv": PLAIN}), part="c")


@pytest.mark.parametrize(
    ("text", "columns", "values"),
    [
        ("List; 2031\nඅංකය;නම;නාම\n7;a,b;c", {"id": "අංකය", "name": "නාම"}, {"id": "7", "name": "c"}),
        ("id,sms,mobile\n1,2,3", {"sms": "Mobile"}, {"id": "1", "sms": "3"}),
        ("id,sms\n1,2", {"sms": ""}, {"id": "1"}),
        ("id,sms\n1,2", {"name": "sms"}, {"id": "1", "name": "2"}),
        ("name,mobile\nAnn,2", {"id": "mobile"}, {"id": "2", "name": "Ann", "sms": "2"}),
    ],
)
def test_a_user_can_say_which_heading_holds_a_column(text, columns, values):
    assert [row.values for row in rows(text.encode(), columns=columns)] == [values]


@pytest.mark.parametrize(("columns", "cause"), [({"nmae": "x"}, 'mean "name"'), ({"sms": "Fax"}, '"Fax"')])
def test_a_choice_that_fits_nothing_is_refused(columns, cause):
    with pytest.raises(Problem, match=cause):
        rows(PLAIN.encode(), columns=columns)


def test_a_glance_finds_the_header_among_headings_that_are_all_unknown():
    seen = tables.glance(b"Liste, Stand Mai\n\nNr;Handy;Breite\n1;0171;52,5\n2;0172", LAYOUT)
    assert seen == (["Nr", "Handy", "Breite"], [(4, ["1", "0171", "52,5"]), (5, ["2", "0172", ""])], {})


def test_somebody_who_is_called_total_is_no_total():
    assert len(rows(b"name,id,sms\nTotal,5,770000001\n,Suma,770000002")) == 2


def test_rejected_rows_come_back_with_their_causes_and_can_be_read_again():
    content = "Title\nid;name;sms\n1;good;1\n2;=2+2;+94 7\n".encode("utf-16")
    back = "".join(tables.rejected(content, LAYOUT, {4: "Too short."}))
    assert back.splitlines()[1] == """"4","Too short.","2","'=2+2","'+94 7\""""
    assert [row.values for row in rows(back.encode())] == [{"id": "2", "name": "=2+2", "sms": "+94 7"}]
    again = "".join(tables.rejected(back.encode(), LAYOUT, {2: "Still."}))
    assert again == back.replace('"4","Too short."', '"2","Still."')


def test_a_profiles_places_are_a_table_like_any_other(tmp_path):
    (tmp_path / "places.csv").write_text("Places\nScheme;Code;Name;Name:pt-BR\nA;01;Bay;Baía\n\n", "utf-16")
    [place] = places.read(tmp_path / "places.csv")
    assert (place.code, place.name, place.names) == ("01", "Bay", {"pt-BR": "Baía"})
