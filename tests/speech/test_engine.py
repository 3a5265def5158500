import base64
import io
import subprocess

import numpy as np
import pytest
import soundfile

from tests.support.alerts import alert, area, info
from tests.support.command import tocsin
from tests.support.sounds import pure_tone, seconds, tone
from tocsin import cap, profiles
from tocsin.directory import setup
from tocsin.directory.faults import BreaksRules
from tocsin.errors import Problem
from tocsin.formats import speech
from tocsin.profiles.narration import script


def samples(audio):
    return soundfile.read(io.BytesIO(audio), dtype="int16")[0]


@pytest.mark.parametrize(
    ("language", "voice", "written", "said"),
    [
        ("en-US", "en-us", "Call 911 by 14:30.", "Call 9 1 1 by 2:30 PM."),
        ("si-LK", "si", "සුනාමි අනතුරු ඇඟවීම", "සුනාමි අනතුරු ඇඟවීම"),
        ("ta", "ta", "சுனாமி எச்சரிக்கை", "சுனாமி எச்சரிக்கை"),
        ("es-MX", "es-419", "--help olas de 3 km", "--help olas de 3 kilómetros"),
    ],
)
def test_each_language_is_spoken_in_its_own_voice_from_speakable_words(language, voice, written, said):
    direct = subprocess.run(
        ["espeak-ng", "-v", voice, "-s", "150", "--stdin", "--stdout"],
        input=said.encode(),
        capture_output=True,
    )
    assert np.array_equal(samples(speech.synthesise(written, language)), samples(direct.stdout))


@pytest.mark.parametrize("language", ["so", "hmn", "mni", "sa", "sd-Deva", "sr-Latn", "../en", ""])
def test_a_language_with_no_voice_gets_no_other_s(language):
    with pytest.raises(speech.NoVoice):
        speech.synthesise("Warning", language)


def test_an_operator_s_command_speaks_the_languages_named_and_takes_the_text_as_text(program, tmp_path):
    engine = speech.Engine(command=program.command, voices={"so": "ubax", "ta": ""})
    text = f"{{out}} $(touch {tmp_path}/made); 'quoted'"
    assert pure_tone(speech.synthesise(text, "so-SO", engine)) == 300
    assert pure_tone(speech.synthesise("Warning", "en", engine)) is None
    assert (program.asked, (tmp_path / "made").exists()) == ([("ubax", text)], False)
    with pytest.raises(speech.NoVoice):
        speech.synthesise("எச்சரிக்கை", "ta", engine)


def test_a_failing_command_names_the_cause(program):
    for command, voice, timeout, cause in [
        (program.command, "broken", 60, "status 1. No licence."),
        (program.command, "slow", 0.2, "more than 0.2 seconds"),
        (["no-such-speaker"], "any", 60, "no-such-speaker is not installed"),
        (["cat"], "any", 60, "no usable sound"),
    ]:
        with pytest.raises(Problem, match=cause):
            speech.synthesise(
                "Go.", "en", speech.Engine(command=command, voices={"en": voice}, timeout=timeout)
            )


@pytest.mark.parametrize("kind", ["WAV", "MP3", "OGG", "FLAC"])
def test_common_files_become_the_mp3_that_stations_expect(kind):
    made = speech.mp3(tone(kind=kind))
    facts = soundfile.info(io.BytesIO(made))
    assert (facts.format, facts.channels, facts.samplerate, pure_tone(made)) == ("MP3", 1, 22050, 1000)
    assert len(made) * 8 / seconds(made) == pytest.approx(64_000, rel=0.05)


def test_the_script_marks_practice_first_and_gives_an_english_frame_to_no_other_voice():
    blocks = [info(area(), language=tag, headline=words) for tag, words in [("en", "Flood"), ("fr", "Crue")]]
    message = cap.read(alert(*blocks, status="Exercise")).alert
    for name in ("cap", "lk"):
        assert script(profiles.load(name), message, "en").startswith("EXERCISE.")
        french = script(profiles.load(name), message, "fr")
        assert french.startswith("EXERCICE.")
        assert ("Crue." in french, "Flood" in french, "Attention, please" in french) == (True, False, False)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('command = "say {out}"', "must be a list"),
        ('command = ["say", "{text}"]\nvoices.en = "a"', r"It has \{text\}"),
        ('command = ["say"]', "Name the languages"),
        ('voices.Klingonese = "a"', "Klingonese"),
        ("timout = 3", 'Did you mean "timeout"'),
    ],
)
def test_faulty_settings_are_refused_with_the_cause(world, keys, cause):
    with pytest.raises(BreaksRules, match=cause):
        setup.apply(f"[hub.speech]\n{keys}".encode(), actor="test")


def test_render_speaks_with_no_hub(tmp_path):
    inline = base64.b64encode(tone(kind="MP3")).decode()
    resource = (
        f"<resourceDesc>Voice</resourceDesc><mimeType>audio/mpeg</mimeType><derefUri>{inline}</derefUri>"
    )
    blocks = [
        info(area()),
        info(area(), language="so"),
        info(f"<resource>{resource}</resource>", area(), language="hmn"),
    ]
    (file := tmp_path / "alert.xml").write_bytes(alert(*blocks, status="Exercise"))

    def render(language):
        options = ("--as", "speech", "--language", language, "--out", tmp_path / language)
        return tocsin("render", file, *options, home=tmp_path / "none")

    assert (render("en").returncode, render("hmn").returncode) == (0, 0)
    assert seconds((tmp_path / "en").read_bytes()) > 5
    recorded = (tmp_path / "hmn").read_bytes()
    assert (pure_tone(recorded, 0, 0.6), pure_tone(recorded, -0.8)) == (None, 1000)
    refused = render("so")
    assert (refused.returncode, 'no voice for the language "so"' in refused.stderr) == (2, True)
    assert not (tmp_path / "so").exists()
