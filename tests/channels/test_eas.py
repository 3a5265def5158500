"""What a playout finds in its folder, with multimon-ng as the receiver. Nothing here plays a sound."""

import asyncio
import base64
import threading
import time

import pytest

from tests.channels.american import county, expiring
from tests.channels.sending import drive, eventually, send
from tests.profiles.united_states import SENT, area
from tests.support import needs
from tests.support.decoders import hum, multimon, pitches, samples, stretches
from tocsin import cap
from tocsin.channels import build
from tocsin.channels.base import Refused

HEADER = "ZCZC-CIV-SPW-027001+0230-1521915-AITK SO -"
SYNTHESISE = "tocsin.formats.speech.synthesise"


@pytest.fixture
def settings(tmp_path):
    return {"path": tmp_path, "station": "AITK SO"}


@pytest.fixture
def said(monkeypatch):
    """A quick voice, at ten characters a second."""
    texts = []
    monkeypatch.setattr(SYNTHESISE, lambda text, *_: texts.append(text) or hum(len(text) / 10))
    return texts


def aired(settings, message):
    remark = drive("eas", settings, lambda channel: channel.send(message))
    (wav,) = settings["path"].glob("*.wav")
    return wav.read_bytes(), wav.with_suffix(".txt").read_text("utf-8"), remark


def test_multimon_reads_the_codes_around_real_speech(settings):
    needs.program("espeak-ng", package="espeak-ng")
    message = county(sent=SENT)
    wav, text, remark = aired(settings, message)
    assert (multimon(wav), remark) == ([HEADER, "NNNN", "NNNN", "NNNN"], None)
    assert pitches(stretches(wav)[3], 2) == pytest.approx([853, 960], abs=0.5)
    assert 35 < len(samples(wav)) / 22050 < 120
    assert text.endswith("Go indoors now. Shut doors and windows.\n")
    assert [one.text for one in build("eas", settings).preview(message.broadcast)] == [HEADER, text.strip()]


def test_a_long_text_fits_two_minutes_and_keeps_its_instruction(settings, said):
    wav, _, remark = aired(settings, county(description="The gas is drifting east. " * 60))
    assert 100 < len(samples(wav)) / 22050 <= 120
    assert (said[-1].strip(), remark) == (
        "Go indoors now. Shut doors and windows.",
        "The speech is cut to fit.",
    )


def test_the_alerts_own_recording_is_used(settings, said):
    audio = base64.b64encode(hum(3, 440)).decode()
    own = cap.Resource(
        description="EAS Broadcast Content", mime_type="audio/x-ipaws-audio-wav", deref_uri=audio
    )
    wav, *_ = aired(settings, county(resources=(own,)))
    assert (pitches(stretches(wav)[4]), said) == (pytest.approx([440], abs=1), [])


def test_a_language_with_no_voice_gets_the_codes_alone_and_says_so(settings):
    needs.program("espeak-ng", package="espeak-ng")
    wav, _, remark = aired(settings | {"language": "so"}, county(spanish={"language": "so"}))
    assert len(stretches(wav)) == 6
    assert remark == 'There is no voice for the language "so". So the codes go alone.'


def test_an_update_replaces_the_audio_and_a_cancel_takes_it_away(settings, said, tmp_path):
    (theirs := tmp_path / "jingle.mp3").touch()
    send("eas", settings, first := county())
    update = county(first, instruction="Leave now.")
    assert "Leave now." in aired(settings, update)[1]
    send("eas", settings, county(first, update, msg_type=cap.MsgType.CANCEL, infos=()))
    assert list(tmp_path.iterdir()) == [theirs]


def test_updates_in_the_minute_of_their_warning_have_headers_of_their_own(settings, said):
    first = county(sent=SENT)
    second = county(first, sent=SENT, instruction="Leave now.")
    third = county(first, second, sent=SENT, instruction="Run.")
    headers = [multimon(aired(settings, one)[0])[0] for one in (first, second, third)]
    assert headers == [HEADER.replace("1915", minute) for minute in ("1915", "1916", "1917")]


def test_an_update_with_only_a_note_leaves_the_warning_to_be_played(settings, said):
    before = aired(settings, first := county())[:2]
    assert aired(settings, county(first, infos=()))[:2] == before


def test_a_cancel_that_overtakes_the_speech_keeps_the_warning_off_the_air(settings, monkeypatch, tmp_path):
    speaking, cancelled = threading.Event(), threading.Event()
    monkeypatch.setattr(SYNTHESISE, lambda *_: speaking.set() or (cancelled.wait(30) and hum(1)))

    async def steps(channel):
        warning = asyncio.create_task(channel.send(first := county()))
        await asyncio.to_thread(speaking.wait, 30)
        await channel.send(county(first, msg_type=cap.MsgType.CANCEL))
        cancelled.set()
        with pytest.raises(Refused, match="corrected"):
            await warning

    drive("eas", settings, steps)
    assert list(tmp_path.iterdir()) == []


def test_audio_is_taken_away_when_its_alert_expires(settings, said, tmp_path):
    def left():
        return [file.name.split("-")[1] for file in tmp_path.glob("*Z.*")]

    async def drop_without_listening():
        for one in (county(code="EVI"), expiring(county(), time.time() - 1)):
            await build("eas", settings).send(one)

    asyncio.run(drop_without_listening())
    assert len(left()) == 4
    assert drive("eas", settings, lambda _: asyncio.to_thread(eventually, lambda: left() == ["EVI"] * 2))


def test_a_test_of_the_channel_holds_no_sound(settings, tmp_path):
    send("eas", settings, county(status=cap.Status.TEST))
    assert [file.name for file in tmp_path.iterdir()] == ["tocsin.test"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"status": cap.Status.EXERCISE}, "only Actual, Public"),
        ({"having": {"BLOCKCHANNEL": "EAS"}}, "kept off EAS"),
        ({"where": area("027017")}, "none of the locations"),
        ({"where": area("927001")}, "none of the locations"),
        ({"code": ""}, "eventCode named SAME"),
    ],
)
def test_what_must_not_air_is_declined_with_its_cause(settings, changes, cause):
    channel = build("eas", settings | {"locations": "127001 055031"})
    assert (
        channel.declines(county().broadcast) == channel.declines(county(where=area("027000")).broadcast) == ""
    )
    assert cause in channel.declines(county(**changes).broadcast)
