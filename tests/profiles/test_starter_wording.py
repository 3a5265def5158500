import re
import unicodedata

import pytest

from tests.profiles.test_hazards import block
from tocsin import cap, profiles
from tocsin.formats import sms
from tocsin.profiles.words import LEVELS

PROFILE = profiles.load()
SCRIPTS = {"en": "LATIN", "es": "LATIN", "fr": "LATIN", "si": "SINHALA", "ta": "TAMIL", "hi": "DEVANAGARI"}
TYPES = [one for hazard in PROFILE.hazards.values() for one in hazard.message_types]
PLACE_AND_TIME = "x" * 80

each_type = pytest.mark.parametrize("message_type", TYPES, ids=lambda one: one.code)


def scripts_of(text):
    return {unicodedata.name(c).split()[0] for c in text if c.isalpha()}


def test_eight_hazards_each_have_a_heads_up_a_warning_and_an_all_clear():
    assert len(PROFILE.hazards) == 8
    for code, hazard in PROFILE.hazards.items():
        assert hazard.message_type(f"{code}.heads_up")
        assert hazard.message_type(f"{code}.warning").texts["en"].event == f"{hazard.name.title()} Warning"
        assert hazard.message_type(f"{code}.all_clear").response_types == (cap.ResponseType.ALL_CLEAR,)


@each_type
def test_each_text_is_whole_in_its_own_script_and_leads_back_to_its_type(message_type):
    for language, script in SCRIPTS.items():
        text = message_type.texts[language]
        words = text.event + text.headline + text.instruction
        assert scripts_of(words) == {script}
        assert not re.search(r"[][{}<>\d]", words)
        assert PROFILE.message_type_of(block(text.event))[1] == message_type


@each_type
def test_english_fits_one_sms(message_type):
    text = message_type.texts["en"]
    measure = sms.measure(f"{text.headline}. {text.instruction}")
    assert (measure.encoding, measure.parts) == (sms.Encoding.GSM7, 1), measure.units


@each_type
def test_every_language_leaves_room_for_place_and_time_in_four_ucs2_parts(message_type):
    for language, text in message_type.texts.items():
        # A single letter outside GSM-7 in the name of a place makes the whole text UCS-2.
        measure = sms.measure(f"{text.headline}. {text.instruction}ā{PLACE_AND_TIME[1:]}")
        assert measure.parts <= 4, (language, measure.units)


@pytest.mark.parametrize(("language", "script"), SCRIPTS.items())
def test_every_level_and_every_hazard_has_words_of_its_own(language, script):
    levels = {PROFILE.words_for(language).levels[value] for value in LEVELS}
    names = {hazard.name_in(language) for hazard in PROFILE.hazards.values()}
    assert (len(levels), len(names)) == (len(LEVELS), len(PROFILE.hazards))
    assert scripts_of("".join(levels | names)) == {script}
