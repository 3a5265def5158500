from dataclasses import replace
from datetime import UTC, datetime

import pytest

from tocsin import cap, profiles
from tocsin.profiles import hazards

PROFILE = profiles.load()
TSUNAMI = PROFILE.hazards["tsunami"]
WARNING = TSUNAMI.message_type("tsunami.warning")


def block(event, **changes):
    info = cap.Info(
        categories=(cap.Category.GEO,),
        event=event,
        urgency=cap.Urgency.IMMEDIATE,
        severity=cap.Severity.SEVERE,
        certainty=cap.Certainty.LIKELY,
    )
    return replace(info, **changes)


def findings(*infos, msg_type=cap.MsgType.ALERT):
    alert = cap.Alert(
        identifier="1",
        sender="duty@example.org",
        sent=datetime(2030, 1, 31, tzinfo=UTC),
        status=cap.Status.ACTUAL,
        msg_type=msg_type,
        scope=cap.Scope.PUBLIC,
        infos=infos,
    )
    return hazards.check(PROFILE, alert)


@pytest.mark.parametrize(
    "event", ["Tsunami Warning", " tsunami  WARNING", "alerte tsunami", "சுனாமி எச்சரிக்கை"]
)
def test_an_event_is_known_in_any_language_and_letter_case(event):
    assert PROFILE.message_type_of(block(event)) == (TSUNAMI, WARNING)


def test_the_event_code_outranks_the_event():
    codes = (cap.NamedValue("SAME", "flood.warning"), WARNING.event_code)
    assert PROFILE.message_type_of(block("Flood Watch", event_codes=codes)) == (TSUNAMI, WARNING)


def test_an_unknown_event_code_leaves_it_to_the_event():
    codes = (cap.NamedValue(hazards.EVENT_CODE, "meteor.warning"),)
    assert PROFILE.message_type_of(block("Tsunami Warning", event_codes=codes)) == (TSUNAMI, WARNING)


@pytest.mark.parametrize("event", ["TSUNAMI", "सुनामी"])
def test_a_plain_name_gives_the_hazard_but_no_message_type(event):
    assert PROFILE.hazard_of(block(event)) == TSUNAMI
    assert PROFILE.message_type_of(block(event)) is None


def test_a_like_event_is_not_guessed_at():
    assert PROFILE.hazard_of(block("Tsunami Warning Siren Repair")) is None


def test_prepared_text_is_never_in_another_language():
    assert WARNING.text_in("es-MX") == WARNING.texts["es"]
    assert WARNING.text_in("pt") is None
    assert (TSUNAMI.name_in("si-LK"), TSUNAMI.name_in("pt")) == ("සුනාමි", "Tsunami")


def test_a_forecast_threshold_includes_its_own_value():
    severities = [TSUNAMI.forecast.severity_of(metres) for metres in (0.29, 0.3, 1, 2.99, 3)]
    assert severities == [None, "Moderate", "Severe", "Severe", "Extreme"]
    urgencies = [TSUNAMI.forecast.urgency_of(minutes) for minutes in (-5, 60, 61, 180, 181)]
    assert urgencies == ["Immediate", "Immediate", "Expected", "Expected", "Future"]


def test_what_a_type_does_not_allow_is_a_warning_at_its_place():
    odd = block(
        "Tsunami Warning",
        severity=cap.Severity.MINOR,
        response_types=(cap.ResponseType.EVACUATE, cap.ResponseType.SHELTER),
        parameters=(cap.NamedValue("ours", "x"), cap.NamedValue("waveHeight", "9 ft")),
    )
    found = findings(block("Tsunami Warning"), odd)
    assert [(f.level, f.code, f.path) for f in found] == [
        ("warning", "hazard-level", "/alert/info[2]/severity"),
        ("warning", "hazard-response", "/alert/info[2]/responseType[2]"),
        ("warning", "hazard-attribute", "/alert/info[2]/parameter[2]"),
    ]
    assert found[0].message == "Tsunami Warning does not allow the severity Minor. Use Severe or Extreme."


def test_attributes_are_checked_under_a_plain_name_but_not_for_an_unknown_event():
    parameters = (cap.NamedValue("waveHeight", "high"),)
    assert len(findings(block("Tsunami", parameters=parameters))) == 1
    assert not findings(block("Road closed", parameters=parameters))


def test_an_all_clear_or_a_cancel_may_keep_the_event_of_its_warning():
    over = block("Tsunami Warning", urgency=cap.Urgency.PAST, severity=cap.Severity.MINOR)
    assert findings(over)
    assert not findings(over, msg_type=cap.MsgType.CANCEL)
    assert not findings(replace(over, response_types=(cap.ResponseType.ALL_CLEAR,)))


def test_an_all_clear_with_the_levels_of_a_warning_is_reported():
    assert findings(block("Tsunami All Clear", response_types=(cap.ResponseType.ALL_CLEAR,)))
