"""Each rule of the profile `in`, on either side of its line."""

from dataclasses import replace

import pytest

from tests.support.alerts import alert, area, info
from tocsin import cap, profiles
from tocsin.profiles import blanks

INDIA = profiles.load("in")
SOUND = {"identifier": "IMD-PATN-2030-01-31T18:30:00+05:30", "sender": "IMD"}


def found(block=None, source=None, **changes):
    xml = alert(info(area(codes=["GALLE"]), **block or {}), **SOUND | changes)
    if source:
        xml = xml.replace(b"<scope>", f"<source>{source}</source><scope>".encode())
    return {one.code for one in profiles.check(INDIA, INDIA.read(xml).alert)}


def headline(letter, count, **more):
    return {"block": {"headline": letter * count, **more}}


def forecast(probability, certainty):
    return {"block": {"parameters": [("probability", probability)], "certainty": certainty}}


def spread(word):
    return {"block": {"parameters": [("spatialDistribution", word)]}}


CASES = [
    ("in-identifier", {"identifier": "CWC-DELH-2030-01-31T18:30:00+5:30"}, {"identifier": "1756825900"}),
    ("in-language", {"block": {"language": "sat"}}, {"block": {"language": "fr"}}),
    ("in-headline", headline("a", 160), headline("a", 161)),
    ("in-sms", headline("é", 160), headline("é", 161)),
    ("in-sms", headline("क", 65), headline("क", 66)),
    ("in-sms", headline("த", 66, responseType="AllClear"), headline("த", 66)),
    ("in-sms", headline("ب", 66) | {"msgType": "Cancel"}, headline("ب", 66) | {"msgType": "Update"}),
    ("in-sms-sender", headline("a", 155), headline("a", 156)),
    ("in-sms-sender", headline("क", 60), headline("क", 61)),
    ("in-cell-broadcast", headline("a", 90), headline("a", 91)),
    ("in-note", {"note": "n" * 200}, {"note": "n" * 201}),
    ("in-source", {"source": "abc"}, {"source": "ab"}),
    ("in-source", {"source": "s" * 16}, {"source": "s" * 17}),
    ("in-restriction", {"restriction": "g" * 16 + ", police"}, {"restriction": "g" * 17}),
    ("in-restriction", {"restriction": "ngo"}, {"restriction": "police, gp"}),
    ("in-addresses", {"addresses": "police control.room@example.org"}, {"addresses": "g" * 17}),
    ("in-probability-high", forecast("Very Likely", "Likely"), forecast("Very Likely", "Possible")),
    ("in-probability-low", forecast("Likely", "Possible"), forecast("Likely", "Likely")),
    ("field-value", spread("Many Places"), spread("Here and there")),
    ("field-value", forecast("Most Likely", "Likely"), forecast("Surely", "Likely")),
    ("blank-unfilled", {"block": {"headline": "Room {b2}"}}, {"block": {"headline": "At {riverLevel} m"}}),
]


@pytest.mark.parametrize(("code", "passing", "failing"), CASES)
def test_the_rule_passes_one_alert_and_fails_its_neighbour(code, passing, failing):
    assert code not in found(**passing)
    assert code in found(**failing)


def test_no_rule_is_untested_and_a_plain_alert_breaks_none():
    assert {rule.code for rule in INDIA.rules} <= {code for code, _, _ in CASES}
    assert not {code for code in found() if code.startswith(("in-", "field-"))}


def test_probability_up_to_a_half_is_possible_and_above_it_likely():
    assert {choice.value: choice.certainty for choice in INDIA.field("probability").choices} == {
        "Unlikely": "Possible",
        "Likely": "Possible",
        "Very Likely": "Likely",
        "Most Likely": "Likely",
    }


@pytest.mark.parametrize(
    ("code", "count"),
    [
        *(("rainfall", 6), ("snowfall", 6), ("cyclonic_storm", 7), ("fog", 3), ("squall", 3)),
        *(("sea_state", 3), ("heat_wave", 2), ("warm_night", 2), ("cold_wave", 2), ("cold_day", 2)),
    ],
)
def test_each_sub_category_is_a_type_of_message(code, count):
    """The cyclone has five, and two more for the wind at one place."""
    assert len(INDIA.hazards[code].message_types) == count


def test_every_prepared_headline_fits_an_sms_with_its_sender_and_its_blanks_filled():
    INDIA.verify()
    for hazard in INDIA.hazards.values():
        values = tuple(
            cap.NamedValue(one.name, "Mahananda" if one.kind == "text" else "105.25")
            for one in hazard.attributes
        )
        for kind in hazard.message_types:
            for language in ("en", "hi"):
                words = kind.text_in(language)
                xml = alert(info(language=language, event=words.event, headline=words.headline))
                block = cap.read(xml).alert.infos[0]
                text = blanks.filled(INDIA, replace(block, parameters=values)).headline
                assert INDIA.sms.holds(f"INCOIS: {text}"), kind.code
                assert "{" not in text or hazard.code == "other_weather"
