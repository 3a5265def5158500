import json

import pytest
from shapely import box

from tests.directory.samples import feature, geojson
from tests.manage.desk import faults, file, last_entry, rows_of, url, words
from tests.support.alerts import alert, area, info
from tocsin.alerts.models import Preset, SavedArea
from tocsin.directory import agencies, areas
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area, Tower


def place(name):
    return Area.objects.get(name=name)


def test_areas_are_listed_from_the_top_and_found_by_name_or_code(admin):
    def listed(path, **query):
        return [row.name for row in admin.get(path, query).context["rows"]]

    assert listed(url("areas")) == ["Jaffna", "Southern Province"]
    assert listed(url("area", place("Southern Province"))) == ["Galle", "Matara"]
    assert listed(url("areas"), q="atar") == listed(url("areas"), q="test:matara") == ["Matara"]


def test_an_area_with_no_outline_is_drawn_as_those_in_it(admin):
    assert len(admin.get(url("area_outline", place("Southern Province"))).json()["features"]) == 2


def test_an_edited_area_answers_to_its_new_names_and_codes(admin):
    jaffna = place("Jaffna")
    typed = {"names": "Tamil: யாழ்ப்பாணம்", "codes": "TEST:JAFFNA\nISO:LK-41", "population": "1,200"}
    admin.submit(url("area_edit", jaffna), name="Yalpanam", parent="SOUTH", **typed)
    found = Gazetteer()
    assert found.by_name("யாழ்ப்பாணம்") == found.by_name("Yalpanam") == found.meant_by("lk-41") == {jaffna.pk}
    assert found.by_name("Jaffna") == set()
    assert (place("Yalpanam").population, place("Yalpanam").outline) == (1200, jaffna.outline)
    assert last_entry()[:3] == ("user:ada", "area.changed", "area:TEST:JAFFNA")


def test_a_faulty_edit_changes_nothing(world, admin):
    world.agency("south", areas=["SOUTH"])
    south = place("Southern Province")
    before = areas.values_of(south)
    for field, typed, cause in [
        ("parent", "Galle", "inside itself"),
        ("population", "many", "whole number"),
        ("names", "Galle", "like"),
        ("names", "ta: One\nTamil: Two", "one name in each"),
        ("codes", "", "needs a code"),
        ("codes", "TEST:SOUTH\nTEST:galle", "already in use"),
        ("codes", "TEST:SOUTH\nTEST:*", "cannot be a code"),
        ("codes", "TEST:OTHER", "among the areas of South"),
    ]:
        assert cause in faults(admin.submit(url("area_edit", south), name="Changed", **{field: typed}))[field]
    assert areas.values_of(Area.objects.get(pk=south.pk)) == before


@pytest.mark.parametrize(
    "use",
    [
        lambda world: world.place("ISLE", "Isle", parent="JAFFNA"),
        lambda world: world.person(areas="JAFFNA"),
        lambda world: world.agency("north", areas=["test:jaffna"]),
        lambda world: world.accept(alert(info(area(codes=["JAFFNA"])))),
        lambda world: Preset.objects.create(agency=agencies.find("met"), name="x", message='["JAFFNA"]'),
        lambda world: SavedArea.objects.create(agency=agencies.find("met"), name="x", areas=["JAFFNA"]),
    ],
)
def test_an_area_is_removed_only_when_nothing_depends_on_it(world, admin, use):
    use(world)
    for name in ("Jaffna", "Matara"):
        admin.post(url("area_remove", place(name)))
    assert set(Area.objects.filter(name__in=["Jaffna", "Matara"])) == {place("Jaffna")}


def test_an_uploaded_file_is_imported_by_the_properties_named(admin):
    properties = {"n": 7, "title": "Isle", "tamil": "தீவு"}
    content = json.dumps(
        {"type": "Feature", "properties": properties, "geometry": box(80, 8, 81, 9).__geo_interface__}
    )
    recipe = {"scheme": "ISLE", "code": "I{n:02}", "names": "ta=tamil", "import": ""}
    refusal = admin.submit(url("area_upload"), file=file(content), name="titel", **recipe)
    assert 'Did you mean "title"' in words(refusal)
    admin.submit(url("area_upload"), file=file(content), name="title", **recipe)
    assert Gazetteer().meant_by("ISLE:I07") == Gazetteer().by_name("தீவு") == {place("Isle").pk}


def test_population_and_towers_are_uploaded_and_their_bad_rows_handed_back(admin):
    galle = place("Galle")
    figures = {"scheme": galle.codes.first().scheme, "code": "District", "population": "People"}
    table = "District,People\nGALLE,900\nMATARA,many"
    [row] = rows_of(admin.submit(url("population_upload"), file=file(table), rejected="", **figures))
    assert (row["Rejected row"], row["People"]) == ("3", "many")
    admin.submit(url("population_upload"), file=file(table), skip_bad="on", **figures, **{"import": ""})
    admin.submit(url("tower_upload"), file=file("lat,lon,range\n6.1,80.2,900"), **{"import": ""})
    assert (place("Galle").population, Tower.objects.get().range_km) == (900, 0.9)


def test_bad_features_are_handed_back_with_their_properties(admin):
    content = geojson(feature("A"), feature("B", None, note="=1+1"))
    recipe = {"scheme": "S", "code": "code", "name": "name"}
    [row] = rows_of(admin.submit(url("area_upload"), file=file(content), rejected="", **recipe))
    assert (row["code"], row["note"]) == ("B", "'=1+1") and "no name" in row["Rejected because"]
