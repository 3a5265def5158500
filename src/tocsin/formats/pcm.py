"""Sound as samples, and samples as a WAV file."""

import io
import wave

import numpy as np
from numpy.typing import NDArray

Sound = NDArray[np.float64]  # Mono, from -1 to 1.

RATE = 22050
FULL_SCALE = 2**15


def silence(seconds: float) -> Sound:
    return np.zeros(round(seconds * RATE))


def resampled(sound: Sound, rate: int, to: int = RATE) -> Sound:
    """By the spectrum, which drops what the lower rate cannot hold instead of folding it into the speech."""
    if rate == to:
        return sound
    count = max(round(len(sound) * to / rate), 2)
    return np.fft.irfft(np.fft.rfft(sound), count) * count / len(sound)


def samples(sound: Sound) -> bytes:
    """Of 16 bits each, the low byte first."""
    return np.clip((sound * FULL_SCALE).round(), -FULL_SCALE, FULL_SCALE - 1).astype("<i2").tobytes()


def wav(sound: Sound) -> bytes:
    return wav_of_samples(samples(sound), RATE)


def wav_of_samples(frames: bytes, rate: int) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(frames)
    return buffer.getvalue()
