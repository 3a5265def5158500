import re
from pathlib import Path

import pytest

from tests.profiles.test_hazards import block
from tocsin import cap, profiles
from tocsin.errors import Problem

MANUAL = (Path(__file__).parents[2] / "docs/hazards.md").read_text("utf-8")
FROST = re.search(r"```toml\n(# hazards/frost.toml.*?)```", MANUAL, re.DOTALL)[1]


def test_adding_a_hazard_needs_no_code(own):
    profile = own(frost=FROST)
    frost, warning = profile.message_type_of(block("ALERTA DE HELADA"))
    assert warning.code == "frost.warning"
    temperature = frost.attribute("temperature")
    assert temperature.worst(["-2", "-10", "1"]) == "-10"
    severities = [frost.forecast.severity_of(degrees, temperature.worse) for degrees in (1, -1, -5)]
    assert severities == [None, cap.Severity.MODERATE, cap.Severity.SEVERE]
    assert profile.hazards.keys() == {"frost", *profiles.load().hazards}
    assert "frost" not in profiles.load().hazards


def test_a_file_replaces_its_namesake_whole(own):
    profile = own(heat=FROST.replace("frost.", "heat."))
    assert profile.hazards["heat"].name == "Frost"
    assert profile.message_type_of(block("Heat Watch")) is None


def test_a_profiles_own_event_outranks_an_inherited_one(own):
    profile = own(frost=FROST.replace("Frost Warning", "Tsunami Warning"))
    assert profile.hazard_of(block("Tsunami Warning")).code == "frost"


def test_two_files_of_one_profile_cannot_share_an_event(own):
    ice = FROST.replace("frost.", "ice.").replace('"Frost"', '"Ice"').replace('"Helada"', '"Hielo"')
    with pytest.raises(Problem, match=r"ice.toml: event: ice.warning and frost.warning are both"):
        own(frost=FROST, ice=ice).verify()


def test_hidden_files_are_passed_over(own):
    assert own(**{"._frost": "\0"}).hazards == profiles.load().hazards


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("category =", "catgory =", 'There is no key "catgory". Did you mean "category"?'),
        ("headline =", "headlin =", 'texts.en: There is no key "headlin". Did you mean "headline"?'),
        ('"Likely"', '"likly"', 'certainty[1]: There is no value "likly". Did you mean "Likely"?'),
        ('"number"', '"float"', 'attributes[1].kind: There is no value "float". Use one of: number, time'),
        ("hours = 12", "", "message_types[1].hours: This key is missing."),
        ("hours = 12", "hours = nan", "message_types[1].hours: "),
        ("hours = 12", "hours = ", "is not valid TOML"),
        ('["Likely", "Observed"]', "[]", "certainty: List at least one."),
        ("texts.en]", "texts.de]", 'The English text, "en", is missing.'),
        ("texts.es]", "texts.spanish]", '"spanish" is no language tag.'),
        ('code = "frost.', 'code = "frots.', 'Write "frost.warning".'),
        ('name = "arrivalTime"', 'name = "temperature"', '"temperature" is there twice.'),
        ("maximum = 10", "maximum = -99", "attributes[1]: The minimum is above the maximum."),
        ('kind = "time"', 'kind = "choice"', 'attributes[2]: The kind "choice" needs choices'),
        ('magnitude = "temperature"', 'magnitude = "temp_rature"', 'Did you mean "temperature"?'),
        ('Severe = "frost.warning"', 'Severe = "frost.warn"', 'Did you mean "frost.warning"?'),
        ("Severe = -4", "Severe = 4", "forecast.severity: Each graver severity must begin at a lower"),
        ("Severe = -4", "Extreme = -4", "must list the same severities"),
        ("Immediate = 120", "Immediate = 999", "fewer minutes than Expected"),
        (', "Future"]', "]", "frost.warning must allow Future"),
    ],
)
def test_a_faulty_file_is_named_with_its_key_and_left_out(own, right, wrong, said):
    profile = own(frost=FROST.replace(right, wrong, 1))
    with pytest.raises(Problem, match=rf"frost\.toml.*{re.escape(said)}"):
        profile.verify()
    assert profile.hazards == profiles.load().hazards


def test_words_not_given_come_from_the_same_language_else_from_english(own):
    profile = own("""
        words.es-MX.update = "NUEVO"
        words.es = { exercise = "PRUEBA", levels.Severe = "naranja" }
        words.de = { exercise = "ÜBUNG", levels.Severe = "schwer" }
        words.en.cancelled = "WITHDRAWN"
    """)
    mexican, german = profile.words_for("es-MX"), profile.words_for("de")
    assert (mexican.update, mexican.exercise, mexican.cancelled) == ("NUEVO", "PRUEBA", "CANCELADO")
    assert (mexican.level("Severe"), mexican.level("Likely")) == ("naranja", "probable")
    assert (german.exercise, german.cancelled, german.level("Likely")) == ("ÜBUNG", "WITHDRAWN", "likely")
    assert profile.words_for("ta") == profiles.load().words_for("ta")


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('words.es.levels.Sever = "x"', 'words.es.levels: There is no level "Sever". Did you mean "Severe"?'),
        ('words.es.exercise = " "', "words.es.exercise: It cannot be empty."),
        ('words.es = "x"', "words.es: "),
        ("words = 3", "words: "),
        ('reviewd = ["es"]', 'Did you mean "reviewed"?'),
    ],
)
def test_faulty_settings_are_named(own, settings, said):
    with pytest.raises(Problem, match=rf"profile\.toml.*{re.escape(said)}"):
        own(settings)


def test_a_language_is_unreviewed_until_it_is_listed(own):
    tags = ("en-US", "si", "si-LK", "es", "es-MX", "es-ES")
    assert [*filter(profiles.load().is_reviewed, tags)] == ["en-US"]
    assert [*filter(own('reviewed = ["si", "es-MX"]').is_reviewed, tags)] == ["si", "si-LK", "es-MX"]
