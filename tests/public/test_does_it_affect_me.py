import pytest
from shapely import box

from tests.public.reading import answer, open_page, texts, words
from tests.support.alerts import HEADLINE, alert, area, info, update, warning

YES, MAYBE, NO = "There is a warning for", "A warning may apply to", "No public warning was found for"
WEST_GALLE = "6.1,80.1 6.1,80.4 6.9,80.4 6.9,80.1 6.1,80.1"


@pytest.mark.parametrize(
    "ground", [{"codes": ["GALLE"]}, {"codes": ["SOUTH"]}, {"polygon": WEST_GALLE}, {"circle": "6.5,81.0 20"}]
)
def test_it_says_yes_to_just_those_whom_delivery_warns(world, ground):
    world.place("TOWN", "Town", box(80.2, 6.2, 80.3, 6.3), scheme="OTHER")
    people = {code: world.person(areas=code) for code in ("SOUTH", "GALLE", "MATARA", "JAFFNA", "TOWN")}
    for lat, lon in [(6.5, 80.2), (6.5, 80.9), (6.5, 81.1), (6.5, 81.9), (9.5, 80.5), (7, 81)]:
        people[f"{lat}, {lon}"] = world.person(lat=lat, lon=lon)
    world.issue(alert(info(area(**ground))))
    for spot, person in people.items():
        assert answer(world, spot).startswith(YES if person.texts else NO), spot


def test_no_warning_is_never_called_safe_and_the_others_are_still_listed(world):
    world.issue(warning("GALLE"))
    said = words(world, "/check", area="Jaffna")
    assert "does not mean that there is no danger" in said
    assert "Elsewhere Extreme danger Act now Tsunami warning" in said
    assert "outside the places" in words(world, "/check", area="48.85, 2.35")
    assert "outside the places" not in words(world, "/check", area="9.5, 80.5")


def test_where_ground_is_unknown_it_says_that_a_warning_may_apply(world):
    world.place("V1", "Hilltop", parent="GALLE")
    world.place("V2", "Lagoon", parent="MATARA")
    world.issue(warning(polygon=WEST_GALLE))
    assert (answer(world, "Hilltop"), answer(world, "Lagoon")) == (f"{MAYBE} Hilltop", f"{NO} Lagoon")

    world.issue(warning("V2"))
    assert (answer(world, "6.5,81.5")[:22], answer(world, "Jaffna")) == (MAYBE, f"{NO} Jaffna")

    world.issue(alert(info(area(codes=["GALLE"]), area("The northern islets"))))
    assert answer(world, "Jaffna") == f"{MAYBE} Jaffna"


@pytest.mark.parametrize("asked", ["Atlantis", "91, 80", "6.5", "nan,nan", "\0", "x" * 5000])
def test_what_is_not_understood_never_looks_like_a_quiet_place(world, asked):
    for path in ("/check", "/banner", "/feeds/", "/feeds/rss.xml", "/feeds/alerts.geojson"):
        reply = world.client.get(path, {"area": asked})
        assert (reply.status_code, "No public warning" in reply.text) == (404, False), path


def test_namesakes_and_parts_of_names_are_offered_and_not_guessed(world):
    world.place("G2", "Galle", parent="JAFFNA")
    page = open_page(world, "/check", area="galle")
    assert texts(page, "//main//li") == ["Galle Southern Province", "Galle Jaffna"]
    assert texts(open_page(world, page.xpath("//main//li/a/@href")[0]), "//h1") == [f"{NO} Galle"]
    assert answer(world, "Mata") == "Which place do you mean?"


@pytest.mark.parametrize(("blocks", "headline"), [([], HEADLINE), ([info(headline="Later")], "Later")])
def test_an_update_with_no_ground_of_its_own_still_warns_the_place(world, blocks, headline):
    world.person(areas="GALLE")
    world.issue(original := warning("GALLE"))
    world.issue(update(original, *blocks, note="Stay away."))
    assert (answer(world, "Galle"), answer(world, "Jaffna")) == (f"{YES} Galle", f"{NO} Jaffna")
    assert texts(open_page(world), "//article/h2") == [headline]
    assert "Stay away." in words(world)


def test_the_place_s_own_block_comes_first_on_the_alert_s_page(world):
    milder = info(area(codes=["JAFFNA"]), headline="Strong currents", severity="Minor")
    world.issue(alert(info(area(codes=["GALLE"])), milder))
    link = open_page(world, "/check", area="Jaffna").xpath("//article//a/@href")[0]
    assert texts(open_page(world, link), "//article/h1 | //article/h2") == ["Strong currents", HEADLINE]
