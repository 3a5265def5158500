from datetime import UTC, datetime

import pytest
from shapely import box

from tests.support.alerts import alert, area, info, warning
from tests.support.world import IN_GALLE, IN_JAFFNA, IN_MATARA, codes, counted

GALLE_EXACTLY = "6,80 7,80 7,81 6,81 6,80"


def warned(*people):
    return [bool(person.texts) for person in people]


def test_an_area_is_the_union_of_its_shapes_and_geocodes(world):
    people = [world.person(**home) for home in (IN_GALLE, IN_JAFFNA, {"lat": 8, "lon": 80}, IN_MATARA)]
    world.issue(warning("JAFFNA", polygon=GALLE_EXACTLY, circle="8,80 5"))
    assert warned(*people) == [True, True, True, False]


def test_a_geocode_covers_the_places_below_it(world):
    people = [world.person(**IN_GALLE), world.person(areas="MATARA"), world.person(areas="JAFFNA")]
    world.issue(warning("south"))
    assert warned(*people) == [True, True, False]


@pytest.mark.parametrize(
    "where", [{"codes": ["GALLE"]}, {"polygon": GALLE_EXACTLY}, {"circle": "6.5,80.5 0"}]
)
def test_followers_of_the_province_and_of_everywhere_hear_but_the_neighbour_does_not(world, where):
    people = [world.person(areas=followed) for followed in ("GALLE", "SOUTH", "*", "MATARA")]
    world.issue(alert(info(area(**where))))
    assert warned(*people) == [True, True, True, False]


@pytest.mark.parametrize(("east", "overlaps"), [("81.0001", False), ("81.005", True)])
def test_rounding_at_a_border_is_no_overlap_but_half_a_kilometre_is(world, east, overlaps):
    neighbour = world.person(areas="MATARA")
    world.issue(warning(polygon=f"6,80 7,80 7,{east} 6,{east} 6,80"))
    assert warned(neighbour) == [overlaps]


def test_a_place_of_another_scheme_is_matched_by_its_ground(world):
    world.place("Z1", "Forecast zone", box(80.2, 6.2, 81, 6.8), scheme="ZONE")
    people = [world.person(areas="GALLE"), world.person(areas="MATARA")]
    world.issue(alert(info(area(codes=["Z1"], scheme="ZONE"))))
    assert warned(*people) == [True, False]


def test_a_village_with_no_outline_is_warned_only_when_its_whole_district_is(world):
    world.place("V1", "Village", parent="GALLE")
    villager = world.person(areas="V1")
    assert "outline-missing" not in codes(world.issue(warning(circle="9.5,80.5 5")))
    assert "outline-missing" in codes(world.issue(warning(circle="6.5,80.5 5")))
    assert warned(villager) == [False]
    assert "outline-missing" not in codes(world.issue(warning(circle="6.5,80.5 100")))
    assert warned(villager) == [True]


def test_a_shape_that_only_touches_a_district_hides_none_that_covers_it(world):
    world.place("V1", "Village", parent="GALLE")
    villager = world.person(areas="V1")
    world.issue(warning(polygon="6,80 6.1,80 6.1,80.1 6,80", circle="6.5,80.5 100"))
    assert warned(villager) == [True]


def test_a_circle_is_measured_in_kilometres(world):
    people = [world.person(lat=6.5 + km / 110.6, lon=80.5) for km in (9.95, 10.05)]
    world.issue(warning(circle="6.5,80.5 10"))
    assert warned(*people) == [True, False]


def test_a_description_alone_may_name_one_place_exactly(world):
    resident = world.person(**IN_GALLE)
    assert world.issue(alert(info(area("Galle coast"))))["state"] == "held"
    assert world.issue(alert(info(area("Galle"))))["state"] == "released"
    world.place("G2", "Galle", box(70, 0, 71, 1))
    assert world.issue(alert(info(area("Galle"))))["state"] == "held"
    assert len(resident.texts) == 1


@pytest.mark.parametrize(
    ("polygon", "home"),
    [
        ("6,80 7,80 7,81 6,81", IN_GALLE),
        ("6,80 7,81 7,80 6,81 6,80", {"lat": 6.9, "lon": 80.5}),
        ("-18,179 -16,179 -16,181 -18,181 -18,179", {"lat": -17, "lon": -179.5}),
        ("-18,179 -16,179 -16,-179 -18,-179 -18,179", {"lat": -17, "lon": -179.5}),
    ],
    ids=["unclosed", "self-crossing", "past 180", "across 180"],
)
def test_a_shape_that_leaves_no_doubt_is_mended_and_reported(world, polygon, home):
    people = [world.person(**home), world.person(lat=-17, lon=0)]
    taken = world.issue(warning(polygon=polygon))
    assert warned(*people) == [True, False]
    assert any("polygon" in finding["path"] for finding in taken["findings"])


@pytest.mark.parametrize(
    ("areas", "code"),
    [
        ([area("Galle", polygon="100,80 7,80 7,81 100,80")], "shape-unusable"),
        ([area("Galle", polygon="80,6 80,7 81,7 81,6 80,6")], "shape-unusable"),
        ([area("Galle", polygon="somewhere")], "shape-unusable"),
        ([area(codes=["ATLANTIS"])], "geocode-unknown"),
        ([area(codes=["GALLE"], scheme="OTHER")], "area-unresolved"),
        ([], "area-missing"),
    ],
    ids=["latitude 100", "swapped", "unreadable", "unknown code", "unknown scheme", "no area"],
)
def test_with_no_area_it_is_held_and_officers_are_called(world, areas, code):
    people = [world.person(**IN_GALLE), world.person(areas="*")]
    taken = world.issue(alert(info(*areas)))
    assert (taken["state"], counted(taken), warned(*people)) == ("held", {}, [False, False])
    assert code in codes(taken)
    assert world.webhook.taken == []
    assert "<item>" not in world.feed()
    [call] = world.officer.texts
    assert "HELD" in call
    assert taken["id"] in call


def test_what_resolves_is_warned_at_once_and_officers_hear_of_the_rest(world):
    resident = world.person(**IN_GALLE)
    taken = world.issue(alert(info(area(codes=["GALLE"]), area("Atlantis"))))
    assert (taken["state"], warned(resident)) == ("released", [True])
    assert "Atlantis" in world.officer.texts[0]


def test_a_second_scheme_that_the_hub_lacks_troubles_nobody(world):
    other = "<geocode><valueName>UGC</valueName><value>X1</value></geocode></area>"
    assert world.issue(warning("GALLE").replace(b"</area>", other.encode()))["state"] == "released"
    assert world.officer.texts == []


def test_officers_of_the_agency_above_stand_in(world):
    world.agency("district", parent="met")
    world.issue(warning("ATLANTIS"), "district")
    assert "District" in world.officer.texts[0]


def test_a_buddhist_era_year_is_held(world):
    resident = world.person(**IN_GALLE)
    sent = datetime(datetime.now(UTC).year + 543, 1, 5, tzinfo=UTC)
    taken = world.issue(alert(info(area(codes=["GALLE"]), expires=None), sent=sent))
    assert (taken["state"], warned(resident)) == ("held", [False])
    assert "future" in world.officer.texts[0]


def test_an_alert_that_reaches_nobody_says_so(world):
    world.person(**IN_JAFFNA)
    assert "reaches-nobody" in codes(world.issue(warning("GALLE")))
    assert "reached no recipient" in world.officer.texts[0]


def test_seventy_blocks_ten_thousand_geocodes_and_three_hundred_circles(world):
    people = [world.person(lat=12, lon=70 + n / 10) for n in (0, 150, 299, 300)]
    circles = [area(f"Spot {n}", circle=f"12,{70 + n / 10} 1") for n in range(300)]
    many_codes = area(codes=[*map(str, range(10_000)), "GALLE"])
    others = [info(area(codes=["GALLE"]), headline=f"Block {n}") for n in range(69)]
    resident = world.person(**IN_GALLE)
    world.issue(alert(info(*circles, many_codes), *others))
    assert [len(person.texts) for person in (*people, resident)] == [1, 1, 1, 0, 1]
    assert "Spot 150." in people[1].texts[0]


def test_an_epicentre_does_not_hide_that_the_coast_s_geocodes_are_unknown(world):
    taken = world.issue(alert(info(area(circle="3.3,95.9 0", codes=["LKZ001"], scheme="UGC"))))
    assert ("area-unresolved" in codes(taken), "only points" in world.officer.texts[0]) == (True, True)


def test_a_block_for_an_unknown_place_is_not_taken_for_a_translation(world):
    resident = world.person(language="ta", **IN_GALLE)
    world.issue(alert(info(area(codes=["GALLE"])), info(area("The lagoon"), language="ta", headline="வெள்ளம்")))
    assert resident.texts[0].startswith("Tsunami warning")
