import pytest

from tests.directory.samples import add_areas, feature, workbook
from tocsin.directory.area_import import import_areas
from tocsin.directory.area_import.population import import_population
from tocsin.directory.faults import BreaksRules, by_row
from tocsin.directory.models import Area
from tocsin.errors import Problem


def join(content, **options):
    options = {"scheme": "zone", "code": "code", "population": "people"} | options
    return import_population(content.encode() if isinstance(content, str) else content, actor="t", **options)


def figures():
    return dict(Area.objects.exclude(population=None).values_list("codes__code", "population"))


@pytest.mark.parametrize(
    "content",
    [
        "code,people\n01,12500",
        'Census 2031\n\nName,CODE,People\nx,1,"12,500"\nTotal,,12500',
        "code;people\nNorthport;12 500\n02;",
        "code\tpeople\n0-1\t12499.96\n01\t12500",
        "code,people\n01,1.25e+04\n01,1.2500E+04",
        workbook(Census=[["code", "people"], [1, 12500]]),
    ],
    ids=range(6),
)
def test_a_figure_finds_its_area_however_the_table_was_saved(hub, content):
    assert str(join(content)) == "1 area given a population, 12,500 in all"
    assert figures() == {"01": 12500}


def test_the_total_counts_nobody_twice(hub):
    Area.objects.filter(codes__code="02").update(parent=Area.objects.get(codes__code="01"))
    assert join("code,people\n01,100\n02,60\n03,5").people == 105


def test_what_did_not_meet_is_remarked_on_and_a_dry_run_stores_nothing(hub):
    assert join("a,b,people\n0,1,5\n9,9,6", code="{a}{b}", dry_run=True).remarks == [
        "No area is known for 1 row: 99.",
        "The file has no figure for 2 areas: 02, 03.",
    ]
    assert figures() == {}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("1,6", "another figure in row 2"),
        ("Riverside,6", "fits 2 areas"),
        ("02,1.234", "not a whole number"),
        ("02,1.2E+06", "rounded"),
        ("02,1,234", "more values"),
    ],
)
def test_a_doubtful_row_keeps_the_file_out_unless_it_is_skipped(hub, row, cause):
    with pytest.raises(BreaksRules) as refusal:
        join(f"code,people\n01,5\n{row}")
    assert cause in by_row(refusal.value.faults)[3] and figures() == {}
    join(f"code,people\n01,5\n{row}", skip_bad=True)
    assert figures() == {"01": 5}


@pytest.mark.parametrize(
    ("options", "cause"),
    [({}, "It has X, and the areas have 01"), ({"scheme": "zones"}, '"ZONE"'), ({"code": "cod"}, '"code"')],
)
def test_a_table_that_meets_no_area_says_why(hub, options, cause):
    with pytest.raises(Problem, match=cause):
        join("code,people\nX,5", **options)


def test_a_table_makes_areas_with_no_outline_and_keeps_those_that_have_one(hub):
    table = b"Areas\nCode;Area name;Lies in\n01;Northport;\n011;Quay;01"
    report = import_areas(table, scheme="ZONE", code="code", name="area_name", parent="Lies in", actor="t")
    assert (report.added, report.updated) == (1, 1)
    assert Area.objects.get(name="Quay", outline=None).parent.outline


def test_a_code_that_lost_its_zero_does_not_make_the_area_twice(hub):
    with pytest.raises(BreaksRules, match='known as "01"'):
        add_areas(feature(1, "Northport"))
    assert add_areas(feature(1, "Elsewhere"), dry_run=True).added == 1
    assert Area.objects.count() == 3
