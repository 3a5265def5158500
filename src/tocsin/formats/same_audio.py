"""The sound of an Emergency Alert System message (47 CFR 11.31). Receivers that hear it will act on it."""

import io
import wave

import numpy as np

from tocsin.errors import Problem
from tocsin.formats import pcm
from tocsin.formats.pcm import FULL_SCALE, RATE, Sound, resampled, silence

MOST_SECONDS = 120
_PREAMBLE = b"\xab" * 16
_END_OF_MESSAGE = "NNNN"
_BIT_SECONDS = 0.00192
_SPACE_CYCLES = 3  # In one bit. A mark has one more.
_ATTENTION_HERTZ = (853, 960)
_ATTENTION_SECONDS = 8
_PEAK = 0.8


def message(header: str, speech: Sound | None, *, attention: bool = True) -> bytes:
    """As a WAV file. With no speech there is nothing to call attention to, so the codes go alone."""
    parts = [_bursts(header)]
    if speech is not None:
        parts += [_attention(), silence(1)] if attention else []
        parts += [_levelled(speech), silence(1)]
    return pcm.wav(np.concatenate([*parts, _bursts(_END_OF_MESSAGE)]))


def room_for_speech(header: str) -> int:
    """How many samples keep the whole message, codes and all, within two minutes."""
    codes = len(_bursts(header)) + len(_bursts(_END_OF_MESSAGE))
    return (MOST_SECONDS - _ATTENTION_SECONDS - 2) * RATE - codes


def read(wav: bytes) -> Sound:
    """A WAV file of 16-bit PCM, at any rate and with any number of channels."""
    try:
        with wave.open(io.BytesIO(wav)) as file:
            shape, frames = file.getparams(), file.readframes(len(wav))
    except (wave.Error, EOFError, RuntimeError) as error:
        raise Problem("The audio is not a WAV file of 16-bit PCM.") from error
    count = len(frames) // (2 * shape.nchannels)
    if shape.sampwidth != 2 or shape.framerate < 8000 or count < 2 * shape.framerate / RATE:
        raise Problem("The audio is empty, or is not 16-bit PCM at 8 kHz or more.")
    sound = np.frombuffer(frames, "<i2", count * shape.nchannels).reshape(count, -1).mean(axis=1) / FULL_SCALE
    return resampled(sound, shape.framerate)


def _bursts(text: str) -> Sound:
    """Three times. A bit is no whole number of samples, so each sample is placed by its own time."""
    bits = np.unpackbits(np.frombuffer(_PREAMBLE + text.encode("ascii"), np.uint8), bitorder="little")
    samples_a_bit = _BIT_SECONDS * RATE
    bit, within = np.divmod(np.arange(int(len(bits) * samples_a_bit)) / samples_a_bit, 1)
    burst = _PEAK * np.sin(2 * np.pi * (_SPACE_CYCLES + bits[bit.astype(int)]) * within)
    return np.tile(np.concatenate([burst, silence(1)]), 3)


def _attention() -> Sound:
    seconds = np.arange(_ATTENTION_SECONDS * RATE) / RATE
    return np.asarray(_PEAK * np.sin(2 * np.pi * np.outer(_ATTENTION_HERTZ, seconds)).mean(axis=0))


def _levelled(speech: Sound) -> Sound:
    """Listeners turn down for the tones, and must still hear the words."""
    peak = np.abs(speech).max(initial=0)
    return speech * (_PEAK / peak) if peak else speech
