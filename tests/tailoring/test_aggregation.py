from zoneinfo import ZoneInfo

import pytest

from tests.support.alerts import alert, area, cancel, info, update
from tests.support.world import IN_GALLE
from tests.tailoring.coast import ALL_CLEAR, clock, forecast, soon, ten_districts

FIGURES = "{{ area }}|{{ parameters.waveHeight }}|{{ parameters.arrivalTime[-5:] }}|{{ onset[-5:] }}"
LEVELS = "{{ cap.severity }} {{ cap.urgency }} {{ cap.certainty }}"


def test_someone_with_several_areas_gets_one_message_that_names_them(world):
    world.apply("templates", event="Tsunami", text=FIGURES)
    reader = world.person(areas="GALLE|JAFFNA")
    world.issue(alert(forecast("GALLE", "2", 50), forecast("MATARA", "8", 10), forecast("JAFFNA", "3", 90)))
    assert reader.texts == [f"Galle, Jaffna|3|{clock(50)}|{clock(50)}"]


def test_a_province_gets_the_worst_case_of_its_districts_compared_as_numbers_and_times(world):
    world.apply("templates", event="Tsunami", text=f"{FIGURES}|{LEVELS}")
    governor, resident = world.person(areas="SOUTH"), world.person(**IN_GALLE)
    # As text, 9.5 is above 10.0, and the later time is the earlier.
    galle = forecast("GALLE", "9.5", 30, zone=ZoneInfo("Asia/Tokyo"), severity="Severe")
    matara = forecast("MATARA", "10.0", 80, urgency="Expected", certainty="Observed")
    world.issue(alert(galle, matara, forecast("JAFFNA", "20", 5)))
    assert governor.texts == [f"Southern Province|10.0|{clock(30)}|{clock(30)}|Extreme Immediate Observed"]
    assert resident.texts == [f"Galle|9.5|{clock(30)}|{clock(30)}|Severe Immediate Likely"]


def test_with_no_template_the_worst_case_is_said_once_in_the_reader_s_language(world):
    english, spanish = world.person(areas="SOUTH"), world.person(areas="SOUTH", language="es")
    places = [("GALLE", "2.5 m", 30), ("MATARA", "11", 80)]
    world.issue(alert(*(forecast(*place, language=tag) for place in places for tag in ("en", "es"))))
    [text] = english.texts
    assert text.startswith("Tsunami warning. Go to high ground now. Southern Province. Wave height: 11 m. ")
    assert (text.count("Tsunami"), text.count(clock(30)), clock(80) in text) == (1, 1, False)
    assert "Altura de ola: 11 m." in spanish.texts[0]


def test_filters_are_applied_to_each_area_before_the_worst_case_is_taken(world):
    world.apply("categories", code="picky", min_severity="Extreme")
    world.apply("templates", text=FIGURES)
    reader = world.person(category="picky", areas="GALLE|MATARA")
    world.issue(alert(forecast("GALLE", "1", 10, severity="Severe"), forecast("MATARA", "5", 60)))
    assert reader.texts == [f"Matara|5|{clock(60)}|{clock(60)}"]


@pytest.mark.parametrize("wanted", ["Tsunami Warning", "tsunami.warning", "Alerta de tsunami"])
def test_a_category_can_take_one_message_type_of_a_hazard(world, wanted):
    world.apply("categories", code="picky", events=[wanted])
    reader = world.person(category="picky", areas="GALLE|MATARA")
    world.issue(alert(forecast("GALLE", "1", 10, event="Tsunami Watch"), forecast("MATARA", "5", 60)))
    assert ("Galle" in reader.texts[0], "Matara" in reader.texts[0]) == (False, True)


def test_a_warning_leads_a_heads_up_whatever_their_levels(world):
    reader = world.person(areas="SOUTH")
    watch = forecast("GALLE", "6", 90, event="Tsunami Watch", headline="Maybe", instruction="Wait.")
    world.issue(alert(watch, forecast("MATARA", "2", 20, severity="Severe")))
    assert reader.texts[0].startswith(
        "Tsunami warning. Go to high ground now. Southern Province. Wave height: 6 m"
    )


def test_advice_that_was_written_for_one_area_is_not_lost(world):
    reader = world.person(areas="SOUTH")
    blocks = [
        forecast(code, "3", 20, instruction=f"Go to {to}.") for code, to in (("GALLE", "A"), ("MATARA", "B"))
    ]
    world.issue(alert(*blocks))
    assert "Go to A. Galle. Wave height: 3 m" in reader.texts[0]
    assert "Go to B. Matara. Wave height: 3 m" in reader.texts[0]


def test_staying_in_is_never_merged_into_leaving(world):
    world.apply("templates", text="{{ area }}: {{ instruction }}")
    reader = world.person(areas="SOUTH")
    stay = forecast("GALLE", "", 20, event="Cyclone", responseType="Shelter", instruction="Stay in.")
    leave = forecast("MATARA", "", 20, event="Cyclone", responseType="Evacuate", instruction="Leave.")
    world.issue(alert(leave, stay))
    assert reader.texts == ["Matara: Leave. Galle: Stay in."]


@pytest.mark.parametrize("text", ["{{ event }} in {{ area }}", "Run!"])
def test_different_hazards_are_never_merged(world, text):
    world.apply("templates", text=text)
    reader = world.person(areas="GALLE|MATARA")
    flood = info(area(codes=["MATARA"]), event="Flood", headline="Flood", severity="Minor")
    world.issue(alert(flood, forecast("GALLE", "3", 20)))
    first, second = reader.texts[0].split("Flood")
    assert first in ("Tsunami Warning in Galle. ", "Run! ")
    assert "Matara" in second


def test_an_all_clear_is_never_merged_into_a_warning_nor_said_of_the_whole_province(world):
    world.apply("templates", event="Tsunami", text="Leave {{ area }}: {{ parameters.waveHeight }} m.")
    world.apply("templates", event="Tsunami All Clear", text="{{ area }} is safe.")
    reader = world.person(areas="SOUTH")
    world.issue(alert(forecast("GALLE", "9", 5, **ALL_CLEAR), forecast("MATARA", "2", 20)))
    world.issue(alert(forecast("MATARA", "2", 20, **ALL_CLEAR)))
    assert reader.texts == ["Leave Matara: 2 m. Galle is safe.", "Matara is safe."]


@pytest.mark.parametrize(("other", "said"), [("3-10", "1 m / 3-10 m."), ("250 cm", "1 m / 250 cm.")])
def test_a_value_that_cannot_be_compared_is_not_dropped(world, other, said):
    reader = world.person(areas="SOUTH")
    world.issue(alert(forecast("GALLE", "1", 5), forecast("MATARA", other, 20)))
    assert f"Wave height: {said}" in reader.texts[0]


@pytest.mark.parametrize(
    ("galle", "matara", "said"),
    [
        ({}, {"urgency": "Future"}, ["Wave height"]),
        ({}, {"severity": "Moderate"}, ["Arrival"]),
        ({"urgency": "Unknown", "severity": "Minor"}, {}, ["Wave height", "Arrival", "From"]),
    ],
)
def test_a_milder_area_s_figures_are_not_given_for_a_graver_one_that_has_none(world, galle, matara, said):
    reader = world.person(areas="SOUTH")
    bare = forecast("GALLE", "", 0, onset=None, parameters=[], **galle)
    world.issue(alert(bare, forecast("MATARA", "0.4", 90, onset=soon(60), **matara)))
    assert [label for label in ("Wave height", "Arrival", "From") if label in reader.texts[0]] == said


def test_an_update_disturbs_only_those_whose_figures_changed(world):
    galle, matara = world.person(areas="GALLE"), world.person(areas="MATARA")
    world.issue(first := alert(forecast("GALLE", "2", 30), forecast("MATARA", "2", 30)))
    world.issue(update(first, forecast("GALLE", "2", 30), forecast("MATARA", "6", 30)))
    assert (len(galle.texts), "Wave height: 6 m" in matara.texts[1]) == (1, True)


def test_a_cancel_repeats_no_figures_and_no_advice(world):
    reader = world.person(areas="SOUTH")
    blocks = forecast("GALLE", "2", 30, description="A"), forecast("MATARA", "4", 30, description="B")
    world.issue(first := alert(*blocks))
    world.issue(cancel(first, *blocks))
    assert reader.texts[1] == "CANCELLED: Tsunami warning. Galle, Matara."


def test_a_cut_text_keeps_its_figures_whole(world):
    reader = world.person(areas="GALLE")
    world.issue(alert(forecast("GALLE", "12.5", 30, instruction="Leave " + "now " * 300)))
    assert "... Galle. Wave height: 12.5 m. Arrival of the first wave: " in reader.texts[0]


def test_a_cut_text_says_whose_all_clear_it_is(world):
    reader = world.person(areas="SOUTH")
    over = forecast("MATARA", "0", 5, headline="All clear", **ALL_CLEAR)
    world.issue(alert(over, forecast("GALLE", "3", 30, instruction="Leave " + "now " * 300)))
    assert "Matara: All clear." in reader.texts[0]


@pytest.mark.parametrize(
    ("reader", "named"),
    [
        ({"areas": "D2|D7"}, "District 2, District 7"),
        ({"areas": "D2|D7", "language": "es-MX"}, "Distrito 2, Distrito 7"),
        ({"lat": 2.5, "lon": 74.5, "language": "es"}, "Distrito 4"),
    ],
)
def test_of_ten_districts_in_one_area_a_reader_hears_of_their_own(world, reader, named):
    coast = ten_districts()
    world.apply("templates", text="{{ area }}")
    person = world.person(**reader)
    world.issue(alert(info(coast), info(coast, language="es")))
    assert person.texts == [named]


def test_an_area_with_no_geocodes_keeps_its_description(world):
    world.apply("templates", text="{{ area }}")
    reader = world.person(areas="SOUTH")
    world.issue(alert(info(area("Near the lighthouse", circle="6.5,80.5 9"))))
    assert reader.texts == ["Near the lighthouse"]


def test_a_place_is_not_named_in_a_foreign_script_when_the_alert_has_the_reader_s(world):
    reader = world.person(areas="GALLE", language="ta")
    world.issue(alert(info(area("காலி", codes=["GALLE"]), language="ta")))
    assert ("காலி" in reader.texts[0], "Galle" in reader.texts[0]) == (True, False)
