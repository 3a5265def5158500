import numpy as np
import pytest
import shapely

from tests.directory.samples import add_areas, apply, feature, geojson, square
from tests.support.needs import shared
from tocsin.audit.models import Entry
from tocsin.directory.area_import import import_areas
from tocsin.directory.area_import.population import import_population
from tocsin.directory.faults import BreaksRules
from tocsin.directory.models import Area, AreaCode, AreaName
from tocsin.errors import Problem

pytestmark = pytest.mark.django_db

BOW_TIE = {"type": "Polygon", "coordinates": [[[80, 7], [81, 8], [81, 7], [80, 8], [80, 7]]]}
TANGLE = {
    "type": "Polygon",
    "coordinates": [(np.random.default_rng(1).random((20_000, 2)) + np.array([80, 7])).tolist()],
}


def area(code, scheme="ZONE"):
    return Area.objects.get(codes__code=code, codes__scheme=scheme)


def outline(code):
    return shapely.from_wkb(area(code).outline)


def test_an_area_gets_its_codes_names_population_and_bounds():
    add_areas(
        feature(7, "Northport", tamil="வடதுறை", people="12,500", state="27"),
        code="0{state}{code:03}",
        population="PEOPLE",
        names={"Tamil": "tamil"},
        aliases={"LOCAL": "code"},
    )
    stored = area("027007")
    assert stored == area("7", "LOCAL")
    assert dict(stored.names.values_list("language", "name")) == {"": "Northport", "ta": "வடதுறை"}
    assert (stored.population, stored.west, stored.north) == (12500, 80, 7.5)
    assert Entry.objects.get().action == "areas.imported"


def test_importing_again_updates_and_keeps_what_it_was_not_asked_for():
    add_areas(feature("A", up=None), feature("B", up="A", people=9), parent="up", population="people")
    report = add_areas(feature("b", "Renamed", geometry=square(west=81)))
    assert (report.added, report.updated) == (0, 1)
    assert (area("B").name, area("B").west, area("B").population) == ("Renamed", 81, 9)
    assert area("B").parent == area("A")
    assert area("B").names.get().folded == "renamed"


def test_other_codes_are_replaced_scheme_by_scheme():
    add_areas(feature("A", old="1", new="2"), aliases={"X": "old", "Y": "old"})
    add_areas(feature("A", old="1", new="2"), aliases={"X": "new"})
    assert set(AreaCode.objects.values_list("scheme", "code")) == {("ZONE", "A"), ("X", "2"), ("Y", "1")}


@pytest.mark.parametrize(("figures", "population"), [((5, 5), 5), ((5, 6), 11)])
def test_features_with_one_code_are_one_area(figures, population):
    east = square(west=82)
    add_areas(feature("A", n=figures[0]), feature("A", n=figures[1], geometry=east), population="n")
    assert outline("A").area == 0.5
    assert area("A").population == population


def test_an_invalid_outline_is_mended_and_counted():
    report = add_areas(feature("A", geometry=BOW_TIE), feature("B"))
    assert report.mended == 1
    assert outline("A").is_valid
    assert outline("A").area == 0.5


def test_heights_unclosed_rings_and_collapsed_islands_do_no_harm():
    rings = [[[[80, 7, 3], [81, 7, 3], [81, 8, 3]]], [[[82, 7], [82, 7]]]]
    add_areas(feature("A", geometry={"type": "MultiPolygon", "coordinates": rings}))
    assert outline("A").area == 0.5


def test_null_geometry_makes_an_area_without_an_outline_but_erases_none():
    add_areas(feature("A"))
    report = add_areas(feature("A", geometry=None), feature("B", geometry=None))
    assert area("A").outline and area("B").outline is None
    assert report.remarks == ["No outline is known for 1 area: B."]


def test_a_parent_may_come_later_in_the_file_and_its_own_scheme_comes_first():
    add_areas(feature("A"), scheme="OTHER")
    add_areas(feature("B", up="A"), feature("A"), feature("C", up="OTHER:A"), parent="up")
    assert (area("B").parent, area("C").parent) == (area("A"), area("A", "OTHER"))


def test_a_parent_code_in_two_other_schemes_is_not_guessed():
    add_areas(feature("A"), scheme="X")
    add_areas(feature("A"), scheme="Y")
    with pytest.raises(BreaksRules, match="a code in X and Y"):
        add_areas(feature("B", up="A"), parent="up")


def test_a_district_is_not_taken_for_the_state_that_has_its_number():
    add_areas(feature("1"), feature("2"), scheme="STATE")
    districts = feature("2", up="1"), feature("3", up="2")
    with pytest.raises(BreaksRules, match="a code in STATE and ZONE"):
        add_areas(*districts, parent="up")
    add_areas(*districts, parent="STATE:{up}")
    assert area("3").parent == area("2", "STATE")


def test_a_code_that_passed_through_a_column_of_numbers_is_the_one_that_alerts_give():
    add_areas(feature("27000.0"), feature("27001.0", up="27000.0"), parent="up")
    assert area("27001").parent == area("27000")


def test_a_child_far_from_its_parent_gets_a_remark():
    report = add_areas(feature("A"), feature("B", up="A", geometry=square(west=85)), parent="up")
    assert "Outside the parent's outline: 1 area (B)" in report.remarks[0]


def test_a_circle_through_a_stored_area_is_refused():
    add_areas(feature("A"), feature("B", up="A"), parent="up")
    with pytest.raises(BreaksRules, match="inside itself"):
        add_areas(feature("A", up="B"), parent="up")


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (feature(None), "no code"),
        (feature("B", None), "no name"),
        (feature("B|C"), "cannot be a code"),
        (feature("B", up="Z"), 'parent "Z" is not the code of any area'),
        (feature("B", up="B"), "inside itself"),
        (feature("A", up="Z"), "feature 1 gives"),
        (feature("B", people="1.234"), "not a whole number"),
        (feature("B", people=-1), "not a whole number"),
        (feature("B", other="1"), "X:1 is already the code of another area"),
        (feature("B", geometry={"type": "Point", "coordinates": [80, 7]}), "Point encloses no ground"),
        (feature("B", geometry={"type": "Polygon", "coordinates": [[80, 7]]}), "not well-formed"),
        (feature("B", geometry="POLYGON"), "not well-formed"),
        (feature("B", geometry=TANGLE), "crosses itself too often"),
        (feature("B", geometry=square(south=100)), "not on Earth"),
    ],
)
def test_a_bad_feature_is_named_and_nothing_is_stored(bad, cause):
    with pytest.raises(BreaksRules) as refusal:
        good = feature("A", up=None, people=1, other="1")
        add_areas(good, bad, parent="up", population="people", aliases={"X": "other"})
    [fault] = refusal.value.faults
    assert fault.startswith("Feature 2") and cause in fault
    assert not Area.objects.exists()


def test_a_wrong_property_name_lists_the_real_ones():
    with pytest.raises(Problem, match=r'no property "nome"\. Did you mean "name"\? They have code, name'):
        add_areas(feature("A"), name="{nome} County")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (geojson(feature("A", geometry=square(400_000, 500_000, 900))), "projection"),
        (geojson(feature("A"), crs={"properties": {"name": "EPSG:3857"}}), "Mercator.*hold degrees"),
        (geojson(feature("A", geometry=square(west=45, south=-93))), "swapped"),
        (geojson(feature("A", geometry=square(west=7, south=80))), "swapped"),
        (geojson(), "no features"),
        (b"[1]", "not a GeoJSON"),
        (b'{"features": [', "Line 1"),
        (b"<gpx/>", "not KML"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(content, cause):
    apply('[hub]\ncountry = "LK"')
    with pytest.raises(Problem, match=cause) as refusal:
        import_areas(content, scheme="ZONE", code="code", name="name", actor="tester")
    assert not isinstance(refusal.value, BreaksRules)


def import_real(file, **options):
    return import_areas(shared(f"data/geo/{file}.geojson").read_bytes(), actor="tester", **options)


def join_real(file, scheme, code, population):
    content = shared(f"data/geo/{file}.csv").read_bytes()
    return import_population(content, scheme=scheme, code=code, population=population, actor="tester").areas


def test_sri_lanka_imports_as_three_levels_in_three_languages():
    reports = [
        import_real(
            f"lk_{file}",
            scheme="PCODE",
            code=f"adm{level}_pcode",
            name=f"adm{level}_name",
            parent=f"adm{level - 1}_pcode" if level > 1 else None,
            names={"si": f"adm{level}_name1", "ta": f"adm{level}_name2"},
        )
        for level, file in enumerate(["provinces", "districts", "ds_divisions"], start=1)
    ]
    assert [(r.added, r.mended, r.remarks) for r in reports] == [(9, 7, []), (25, 20, []), (339, 148, [])]
    assert area("LK1103", "PCODE").parent.parent.name == "Western"
    assert join_real("lk_population_2012", "PCODE", "entity_id", "total_population") == 9 + 25 + 329
    assert area("LK11", "PCODE").population == 2_323_964
    assert AreaName.objects.count() == 3 * Area.objects.count()
    assert shapely.is_valid(shapely.from_wkb(list(Area.objects.values_list("outline", flat=True)))).all()


def test_indian_districts_find_their_states_in_another_scheme():
    import_real("in_states", scheme="STATE", code="st_code", name="st_nm")
    report = import_real("in_districts", scheme="DISTRICT", code="dt_code", name="district", parent="st_code")
    assert (report.added, report.remarks) == (727, [])
    assert area("467", "DISTRICT").parent == area("23", "STATE")
    assert join_real("in_district_population_2011", "DISTRICT", "District code", "Population") == 640
    assert Area.objects.get(name="Kupwara").population == 870_354


def test_a_states_counties_update_those_of_the_nation():
    options = {"scheme": "SAME", "code": "0{STATE}{COUNTY}", "name": "NAME"}
    assert import_real("us_counties_fips", **options).added == 3221
    assert import_real("mn_counties_fips", **options).updated == 87
    assert join_real("mn_county_population", "SAME", "fips", "estimate2019") == 87
    assert area("027003", "SAME").population == 356_921
