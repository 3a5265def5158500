from datetime import UTC, datetime

import pytest

from tocsin import profiles
from tocsin.errors import Problem

HAZARDS = profiles.load().hazards
HEIGHT, ARRIVAL, MAGNITUDE = HAZARDS["tsunami"].attributes
SHAKING = HAZARDS["earthquake"].attribute("intensity")
TEMPERATURE = HAZARDS["heat"].attribute("temperature")
RIVER = HAZARDS["flood"].attribute("river")


@pytest.mark.parametrize(
    ("attribute", "text", "written"),
    [
        (HEIGHT, " 2.50 m ", "2.5"),
        (HEIGHT, "100M", "100"),
        (HEIGHT, "-0.0", "0"),
        (HEIGHT, "२.५", "2.5"),
        (TEMPERATURE, "41 C", "41"),
        (ARRIVAL, "2030-01-31 18:30Z", "2030-01-31T18:30:00-00:00"),
        (SHAKING, "vii", "VII"),
        (RIVER, " Long\nRiver ", "Long River"),
    ],
)
def test_a_value_is_written_one_way(attribute, text, written):
    assert attribute.check(text) == written == attribute.check(written)


@pytest.mark.parametrize(
    ("attribute", "text", "cause"),
    [
        (HEIGHT, "9 ft", "Give it in m"),
        (HEIGHT, "9 mm", "Give it in m"),
        (HEIGHT, "1,500", "comma"),
        (HEIGHT, "1-3 m", "not a number"),
        (HEIGHT, "nan", "not a number"),
        (HEIGHT, "9" * 400, "not a number"),
        (HEIGHT, "-1", "The least is 0 m"),
        (HEIGHT, "250", "The most is 100 m"),
        (MAGNITUDE, "7 m", "Give the number alone"),
        (TEMPERATURE, "50 °F", "Give it in °C"),
        (ARRIVAL, "2030-01-31T18:30:00", "no time zone"),
        (ARRIVAL, "soon", "not a date"),
        (SHAKING, "7", "not one of: I, II"),
        (RIVER, " ", "is empty"),
    ],
)
def test_a_refusal_names_the_attribute_and_the_cause(attribute, text, cause):
    with pytest.raises(Problem, match=cause) as refusal:
        attribute.check(text)
    assert str(refusal.value).startswith(attribute.label)


def test_values_are_numbers_and_aware_times():
    assert HEIGHT.value("2.5 m") == 2.5
    assert ARRIVAL.value("2030-01-31T18:30:00+05:30") == datetime(2030, 1, 31, 13, tzinfo=UTC)


def test_the_worst_is_never_found_by_comparing_text():
    assert HEIGHT.worst(["9", "10 m", "", "2.5"]) == "10"
    assert SHAKING.worst(["V", "IX", "VIII"]) == "IX"
    earlier = "2030-01-31T18:30:00+05:30"
    assert ARRIVAL.worst(["2030-01-31T14:00:00-00:00", earlier]) == earlier


def test_the_worst_is_never_understated():
    assert HEIGHT.worst(["1", "30 ft"]) is None
    assert HEIGHT.worst(["1", "120"]) == "120"
    assert HEIGHT.worst([]) is None


def test_values_with_no_order_have_a_worst_only_when_they_agree():
    assert RIVER.worst(["Long River", "Long River "]) == "Long River"
    assert RIVER.worst(["Long River", "Short River"]) is None
