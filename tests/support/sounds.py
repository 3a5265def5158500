"""Making and measuring sound, without the hub's own code."""

import io

import numpy as np
import soundfile

SOMALI = "Digniin daad"  # In a language for which espeak-ng has no voice.


def tone(hertz=1000, seconds=1.0, *, rate=44100, kind="WAV", loudness=0.3):
    wave = loudness * np.sin(2 * np.pi * hertz * np.arange(int(seconds * rate)) / rate)
    soundfile.write(file := io.BytesIO(), np.column_stack([wave, wave]), rate, format=kind)
    return file.getvalue()


def seconds(audio):
    sound, rate = soundfile.read(io.BytesIO(audio))
    return len(sound) / rate


def pure_tone(audio, start=0.0, end=None):
    """The pitch, to 10 Hz, if that stretch is one tone. Speech gives None."""
    sound, rate = soundfile.read(io.BytesIO(audio))
    part = sound[int(start * rate) : end and int(end * rate)]
    power, hertz = np.abs(np.fft.rfft(part)) ** 2, np.fft.rfftfreq(len(part), 1 / rate)
    assert power.sum() > 1, "It is silent."
    peak = hertz[power.argmax()]
    return round(peak, -1) if power[abs(hertz - peak) < 15].sum() > 0.9 * power.sum() else None
