"""Sri Lanka's rules, priorities and script, with no hub."""

import json
from collections import Counter
from datetime import UTC, datetime

import pytest

from tests.profiles.sri_lanka import LK, block, levels, warning
from tests.support.command import tocsin
from tocsin import cap, profiles

GOVERNMENT = {"event": "Government warning", "categories": (cap.Category.OTHER,)}
CANCEL = {"msg_type": cap.MsgType.CANCEL}


def with_english(**changes):
    return warning(infos=(block("ta"), block("si"), block("en", **changes)))


# The level, an alert that breaks the rule, and one beside it that does not.
CASES = {
    "lk-status": ("error", warning(status=cap.Status.SYSTEM), warning(status=cap.Status.EXERCISE)),
    "lk-type": ("error", warning(msg_type=cap.MsgType.ACK), warning(msg_type=cap.MsgType.UPDATE)),
    "lk-scope": ("error", warning(scope=cap.Scope.PUBLIC), warning()),
    "lk-category": (
        "error",
        warning(each={"categories": (cap.Category.GEO, cap.Category.RESCUE)}),
        warning(each={"categories": (cap.Category.GEO, cap.Category.SAFETY)}),
    ),
    "lk-all-clear": (
        "error",
        with_english(response_types=(cap.ResponseType.ALL_CLEAR,)),
        warning(each={"response_types": (cap.ResponseType.NONE,)}, **CANCEL),
    ),
    "lk-incident": ("error", warning(incidents=(), infos=(), **CANCEL), warning(infos=(), **CANCEL)),
    "lk-info": ("error", warning(infos=()), warning(infos=(), **CANCEL)),
    "lk-area": ("error", warning(each={"areas": ()}), warning(each={"place": "Ampara, Panama North"})),
    "lk-languages": ("error", warning(infos=(block("si"), block("en"))), warning()),
    "lk-government-languages": ("warning", warning(infos=(block(**GOVERNMENT),)), warning(each=GOVERNMENT)),
    "lk-translations": ("error", with_english(place="Galle District"), with_english(place="The east")),
    "lk-instruction": (
        "error",
        with_english(instruction="Run."),
        warning(each=GOVERNMENT | {"instruction": "Run."}),
    ),
    "lk-government-text": ("error", warning(each=GOVERNMENT | {"description": ""}), warning(each=GOVERNMENT)),
    "lk-description": ("warning", with_english(description=""), warning()),
    "lk-event": ("warning", with_english(event="Meteor"), with_english(event="VOLCANO")),
    "lk-event-category": ("warning", with_english(event="Flood"), with_english(event="Landslide")),
    "lk-audio": (
        "advice",
        with_english(resources=(cap.Resource(description="Map", mime_type="image/png"),)),
        warning(each={"resources": ()}, **CANCEL),
    ),
}


def faults(alert):
    """Less the coach's advice."""
    found = profiles.check(LK, alert)
    return {(f.code, f.level) for f in found if f.code in CASES or f.level is not cap.Level.ADVICE}


def test_every_rule_has_a_case():
    assert CASES.keys() == {rule.code for rule in LK.rules}


@pytest.mark.parametrize("code", CASES)
def test_a_rule_finds_its_own_fault_and_nothing_else(code):
    level, broken, sound = CASES[code]
    assert (faults(broken), faults(sound)) == ({(code, level)}, set())


@pytest.mark.parametrize(
    "difference",
    [
        levels("Expected Severe Observed"),
        {"areas": (cap.Area(description="Ampara District", geocodes=(cap.NamedValue("HIH", "GALLE"),)),)},
        {"areas": (cap.Area(description="The east"), cap.Area(description="The south"))},
    ],
)
def test_the_three_languages_must_agree(difference):
    assert faults(with_english(**difference)) == {("lk-translations", "error")}


def test_the_coach_asks_for_no_instruction():
    assert "say-action" not in {finding.code for finding in profiles.check(LK, warning())}


def test_two_priorities_for_two_places_are_no_disagreement():
    high = warning(each={"place": "Galle District", **levels("Expected Severe Observed")})
    assert faults(warning(infos=warning().infos + high.infos)) == set()


@pytest.mark.parametrize(
    ("words", "priority"),
    [
        ("Immediate Extreme Observed", "Urgent"),
        # Each of these three also fits the table of a higher priority.
        ("Expected Severe Observed", "High"),
        ("Expected Moderate Observed", "Medium"),
        ("Expected Unknown Likely", "Low"),
        # It fits both Urgent and High.
        ("Expected Severe Likely", "Urgent"),
        ("Future Moderate Likely", "High"),
        ("Unknown Minor Possible", "Low"),
    ],
)
def test_a_priority_is_its_exact_levels_else_the_highest_that_fits(words, priority):
    assert LK.level_of(block(**levels(words))).name == priority
    assert faults(warning(each=levels(words))) == set()


def test_levels_that_fit_no_priority_are_medium_with_a_warning():
    odd = levels("Immediate Minor Unlikely")
    assert LK.level_of(block(**odd)).name == "Medium"
    assert faults(warning(each=odd)) == {("level-unclear", "warning")}


def test_there_are_25_events_in_three_languages_and_none_gives_advice():
    categories = Counter(hazard.category for hazard in LK.hazards.values())
    assert categories == Counter(Met=9, Geo=4, Other=4, Health=3, Infra=2, Security=1, Env=1, Fire=1)
    for hazard in LK.hazards.values():
        (only,) = hazard.message_types
        assert {tag: text.instruction for tag, text in only.texts.items()} == {"en": "", "si": "", "ta": ""}


def test_the_pilot_has_10_districts_and_31_villages():
    assert Counter(bool(place.parent) for place in LK.places) == {False: 10, True: 31}


def test_the_script_has_header_content_repeat_and_trailer_in_local_time():
    alert = warning(sent=datetime(2030, 7, 1, 2, 30, tzinfo=UTC), each={"sender_name": "The hub {event}"})
    header, content, repeat, trailer = profiles.script(LK, alert, "en-GB").split("\n\n")
    assert "This event is real." in header
    assert content.startswith(
        "Alert from The hub {event}, issued at 08:00 on 1 July. Tsunami. Priority: Urgent."
    )
    assert content.endswith("Waves will reach the coast within the hour.")
    assert repeat == "Once more: Tsunami. Priority: Urgent. Areas: Ampara District."
    assert "response plan" in trailer


@pytest.mark.parametrize(("language", "mark"), [("en", "EXERCISE"), ("si", "පෙරහුරුවකි"), ("ta", "ஒத்திகை")])
def test_an_exercise_says_so_first_and_last_and_never_that_it_is_real(language, mark):
    real = profiles.script(LK, warning(), language)
    practice = profiles.script(LK, warning(status=cap.Status.EXERCISE), language)
    assert practice.startswith(mark)
    assert mark in practice.split("\n\n")[-1]
    assert real.split(". ")[2] not in practice
    assert mark not in real
    assert "{" not in real


def test_a_cancel_is_never_read_as_a_warning():
    for infos in ((), warning().infos):
        script = profiles.script(LK, warning(infos=infos, **CANCEL), "en")
        assert (script.count("is cancelled"), "Priority" in script) == (2, False)


def test_a_language_that_the_alert_lacks_gets_its_first_whole():
    alert = warning(infos=(block("si"),))
    assert profiles.script(LK, alert, "ta") == profiles.script(LK, alert, "si")
    assert profiles.script(profiles.load(), alert, "si") == ""


@pytest.mark.parametrize(("code", "status"), [("lk-audio", 0), ("lk-scope", 1)])
def test_cap_check_applies_the_profile(code, status, tmp_path):
    xml = cap.write(CASES[code][1]).decode()
    done = tocsin("cap", "check", "-", "--profile", "lk", "--json", home=tmp_path, stdin=xml)
    assert done.returncode == status
    assert code in {finding["code"] for finding in json.loads(done.stdout)["findings"]}


@pytest.mark.parametrize(
    ("place", "advised"), [("Ampara District", 0), ("ampara, panama north", 0), ("Ampara, Panama Nort", 3)]
)
def test_only_a_name_that_is_not_one_of_the_pilots_is_advised_to_get_a_shape(place, advised):
    findings = LK.read(cap.write(warning(each={"place": place}))).findings
    assert [finding.code for finding in findings].count("area-words-only") == advised
