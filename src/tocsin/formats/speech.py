"""A text as sound. Every call blocks, and raises Problem with the cause."""

import base64
import io
import re
import wave
from collections.abc import Sequence
from typing import Protocol

import lameenc  # type: ignore[import-not-found]
import numpy as np

from tocsin.errors import Problem
from tocsin.formats import same_audio
from tocsin.formats.same_audio import RATE, Sound
from tocsin.formats.speakable import OwnWords, speakable
from tocsin.formats.speech_engine import Engine, NoVoice

__all__ = ["RATE", "Engine", "NoVoice", "embedded", "mp3", "read", "synthesise", "wav"]

MOST_CHARACTERS = 10_000
_MP3_KILOBITS = 64  # What EAS equipment expects.
_BROADCAST_CONTENT = "eas broadcast content"
_COMMANDS = re.compile(r"[\x00-\x08\x0b-\x1f]|\[(?=\[)")  # espeak-ng obeys these instead of reading them.


class _Resource(Protocol):
    @property
    def description(self) -> str: ...
    @property
    def mime_type(self) -> str: ...
    @property
    def deref_uri(self) -> str: ...


class _Block(Protocol):
    @property
    def resources(self) -> Sequence[_Resource]: ...


def synthesise(
    text: str, language: str, engine: Engine | None = None, own_words: OwnWords | None = None
) -> bytes:
    """As a mono WAV file of 16 bits at RATE, with times, numbers and links made speakable first."""
    if not text.strip():
        raise Problem("There is nothing to say.")
    if len(text) > MOST_CHARACTERS:
        raise Problem(f"A text of more than {MOST_CHARACTERS:,} characters is too long to speak.")
    made = (engine or Engine()).run(_COMMANDS.sub(" ", speakable(text, language, own_words)), language)
    try:
        return wav(read(made))
    except Problem as problem:
        raise Problem(f"The speech program gave no usable sound. {problem}") from problem


def read(audio: bytes) -> Sound:
    return same_audio.read(audio)


def wav(sound: Sound) -> bytes:
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(_samples(sound))
    return buffer.getvalue()


def mp3(audio: bytes) -> bytes:
    """From a WAV file."""
    encoder = lameenc.Encoder()
    encoder.set_channels(1)
    encoder.set_in_sample_rate(RATE)
    encoder.set_out_sample_rate(RATE)
    encoder.set_bit_rate(_MP3_KILOBITS)
    encoder.set_quality(7)
    return bytes(encoder.encode(_samples(read(audio))) + encoder.flush())


def embedded(info: _Block) -> bytes | None:
    """The recording that a CAP info block carries within itself, as a WAV file. No link is followed."""
    inline = [r for r in info.resources if r.deref_uri and r.mime_type.lower().startswith("audio/")]
    if not inline:
        return None
    best = max(inline, key=lambda resource: resource.description.strip().lower() == _BROADCAST_CONTENT)
    try:
        return wav(read(base64.b64decode(best.deref_uri)))
    except ValueError as error:
        raise Problem("The alert's recording is not in base64.") from error


def _samples(sound: Sound) -> bytes:
    return np.clip((sound * 2**15).round(), -(2**15), 2**15 - 1).astype("<i2").tobytes()
