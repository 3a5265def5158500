from dataclasses import replace
from datetime import UTC, datetime

import pytest

from tests.profiles.sri_lanka import block
from tocsin import cap, profiles
from tocsin.directory import hub
from tocsin.directory.models import Hub
from tocsin.profiles import phrasebooks
from tocsin.tailoring import languages, measurements


@pytest.mark.parametrize("name", profiles.shipped())
def test_every_attribute_has_a_label_in_each_language_that_its_hazard_speaks(name):
    profile = profiles.load(name)
    missing = [
        (hazard.code, attribute.name, language)
        for hazard in profile.hazards.values()
        for language in hazard.names
        for attribute in hazard.attributes
        if attribute.name not in phrasebooks.labels(profile, language)
    ]
    assert missing == []


def test_a_hazard_s_own_label_wins_and_the_starters_are_still_inherited(world):
    hub.initialise("in", actor="test")
    india = Hub.get()
    info = replace(block(), parameters=(cap.NamedValue("temperature", "4"),))
    said = {
        language: measurements.labelled(info, india.profile.hazards["cold_wave"], language, india)
        for language in ("en", "hi")
    }
    assert said == {"en": ["Lowest temperature: 4 °C"], "hi": ["न्यूनतम तापमान: 4 °C"]}
    assert phrasebooks.of(india.profile)["hi"].templates == phrasebooks.of(profiles.load())["hi"].templates


def test_a_sinhala_date_has_the_civil_month_of_the_hub_s_own_day(world):
    assert languages.local_time(datetime(2030, 11, 30, 20, tzinfo=UTC), "si-LK", Hub.get()) == "1 දෙසැ 01:30"
