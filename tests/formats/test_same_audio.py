import numpy as np
import pytest

from tests.support.decoders import as_wav, hum, multimon, pitches, samples, stretches
from tocsin.errors import Problem
from tocsin.formats import same_audio

HEADER = "ZCZC-CIV-DMO-027001+0230-1521915-AITK SO -"
LONGEST = HEADER.replace("027001", "-".join(f"027{n:03}" for n in range(1, 62, 2)))
SPEECH = same_audio.read(hum(2))


@pytest.mark.parametrize("header", [HEADER, LONGEST])
def test_multimon_reads_the_header_and_the_end_exactly(header):
    assert multimon(same_audio.message(header, SPEECH)) == [header, "NNNN", "NNNN", "NNNN"]


def test_three_headers_the_tone_the_speech_and_three_ends_lie_a_second_apart():
    wav = same_audio.message(HEADER, SPEECH)
    header, end = (16 + len(HEADER)) * 8 * 0.00192, 20 * 8 * 0.00192
    seconds = [header] * 3 + [8, 2] + [end] * 3
    assert [len(one) / 22050 for one in stretches(wav)] == pytest.approx(seconds, abs=0.001)
    assert len(samples(wav)) / 22050 == pytest.approx(sum(seconds) + 8, abs=0.001)


def test_any_two_of_the_header_bursts_will_do():
    bursts, gap = stretches(same_audio.message(HEADER, SPEECH))[:3], np.zeros(22050)
    for lost in range(3):
        kept = [part for n, burst in enumerate(bursts) if n != lost for part in (burst, gap)]
        assert multimon(as_wav(np.concatenate(kept))) == [HEADER]


def test_the_attention_signal_is_two_tones_within_half_a_hertz():
    assert pitches(stretches(same_audio.message(HEADER, SPEECH))[3], 2) == pytest.approx([853, 960], abs=0.5)


def test_there_is_no_attention_signal_without_speech():
    assert len(stretches(same_audio.message(HEADER, None))) == 6


def test_the_room_for_speech_makes_two_minutes_in_all():
    speech = np.ones(same_audio.room_for_speech(LONGEST))
    assert len(samples(same_audio.message(LONGEST, speech))) == 120 * 22050


@pytest.mark.parametrize(("rate", "channels"), [(8000, 1), (48000, 2)])
def test_audio_of_another_rate_keeps_its_pitch_and_length(rate, channels):
    sound = same_audio.read(hum(1, 440, rate, channels))
    assert (len(sound), pitches(sound)) == (22050, [440])


@pytest.mark.parametrize("audio", [b"", b"ID3 an MP3 file", hum(0), hum(1)[:30]])
def test_other_audio_is_refused(audio):
    with pytest.raises(Problem):
        same_audio.read(audio)
