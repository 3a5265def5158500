import json

from shapely import box

from tests.compose.editing import Editor
from tests.readers.samples import kml, placemark, zipped

ACROSS_THE_BORDER = "6.2,80.3 6.8,80.3 6.8,81.01 6.2,81.01"


def drawn(editor, shape):
    (area,) = editor.post("shape", shape=shape).json()["areas"]
    return {place["name"]: place["caution"] for place in area["places"]}, [c for _, c in area["geocodes"]]


def geojson(editor, shape, **properties):
    feature = {"type": "Feature", "properties": properties, "geometry": shape.__geo_interface__}
    return editor.upload("shape", json.dumps(feature).encode()).json()


def test_places_are_found_by_code_or_by_a_name_in_any_language_and_the_best_comes_first(world, editor):
    world.place("AG", "Agalle")
    assert [area["name"] for area in editor.find("GALL")] == ["Galle", "Agalle"]
    assert [area["name"] for area in editor.find("கா") + editor.find("ag")][:2] == ["Galle", "Agalle"]
    assert editor.find("%") == editor.find(" ") == []


def test_a_shape_lists_only_the_smallest_places_that_it_touches(world, editor):
    world.place("W", "West Galle", box(80, 6, 80.5, 7), parent="GALLE")
    world.place("E", "East Galle", box(80.5, 6, 81, 7), parent="GALLE")
    assert drawn(editor, "6,80 7,80 7,80.5 6,80.5") == ({"West Galle": ""}, ["W"])


def test_a_place_vastly_larger_than_the_shape_is_listed_but_not_added(editor):
    assert drawn(editor, "6.5, 80.5 2 km") == ({"Galle": "much larger than the shape"}, [])


def test_a_place_outside_the_agencys_authority_is_listed_but_not_added(world, editor):
    assert drawn(editor, ACROSS_THE_BORDER)[1] == ["GALLE", "MATARA"]
    world.agency("met", areas=["GALLE"])
    places, codes = drawn(editor, ACROSS_THE_BORDER)
    assert (places["Matara"], codes) == ("outside your agency's areas", ["GALLE"])


def test_a_shape_is_named_after_its_places_in_each_language(editor):
    editor.statement["areas"] = editor.post("shape", shape=ACROSS_THE_BORDER).json()["areas"]
    english, _, tamil = editor.save().infos
    assert (english.areas[0].description, tamil.areas[0].description) == ("Galle, Matara", "காலி, Matara")


def test_filling_a_hole_is_reported(editor):
    whole = box(80, 6, 81, 7)
    assert geojson(editor, whole)["notes"] == []
    answer = geojson(editor, whole.difference(box(80.4, 6.4, 80.6, 6.6)), name="Lagoon shore")
    assert "holes" in answer["notes"][0]
    assert answer["areas"][0]["name"] == "Lagoon shore"
    assert "6.0,80.0" in answer["areas"][0]["polygons"][0]


def test_what_is_no_shape_is_refused_with_its_cause(editor):
    assert "not KML" in editor.upload("shape", b"<gpx/>").json()["problem"]
    assert "Feature 1" in geojson(editor, box(0, 0, 1, 1).centroid)["problem"]
    assert "latitude of 100" in editor.post("shape", shape="100,80 5").json()["problem"]


def test_a_saved_area_serves_the_agencies_below_and_no_others(world, editor):
    body = {"name": "Coast", "areas": editor.find("Galle")}
    pk = world.client.post("/console/compose/saved-area/", body, "application/json").json()["id"]
    world.agency("district", parent="met")
    world.agency("other")

    world.client.force_login(world.user("eve", "author", agency="other"))
    assert world.client.get("/console/compose/saved-area/", {"id": pk}).status_code == 404
    world.client.force_login(world.user("bo", "author", agency="district"))
    below = Editor.begin(world.client)
    below.statement["areas"] = world.client.get("/console/compose/saved-area/", {"id": pk}).json()["areas"]
    assert below.save().infos[0].areas[0].geocodes == (("TEST", "GALLE"),)
    assert world.client.post(f"/console/presets/areas/{pk}/delete/").status_code == 403


def test_a_shape_can_come_from_google_earth(editor):
    kmz = zipped({"doc.kml": kml(placemark("<name>Flats</name>", [(80, 6), (80, 7), (81, 7), (80, 6)]))})
    [area] = editor.upload("shape", kmz).json()["areas"]
    assert area["name"] == "Flats" and "7.0,81.0" in area["polygons"][0]
