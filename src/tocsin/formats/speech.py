"""A text as sound, and sound as files. Every call blocks, and raises Problem with the cause."""

import base64
import io
import re
from collections.abc import Sequence
from typing import Protocol

import lameenc  # type: ignore[import-not-found]
import numpy as np
import soundfile  # type: ignore[import-untyped]

from tocsin.errors import Problem
from tocsin.formats import pcm
from tocsin.formats.pcm import RATE, Sound
from tocsin.formats.speakable import OwnWords, speakable
from tocsin.formats.speech_engine import Engine, NoVoice

__all__ = ["Engine", "NoVoice", "embedded", "mp3", "read", "synthesise"]

MOST_CHARACTERS = 5_000
MOST_MINUTES = 10
BROADCAST_CONTENT = "EAS Broadcast Content"  # The description of the recording that stations air.
_MP3_KILOBITS = 64  # What EAS equipment expects.
_RATES = range(8_000, 96_001)
_MOST_SAMPLES = 48_000 * 60 * MOST_MINUTES  # A small file can unpack to hours.
_KNOWN = re.compile(rb"RIFF.{4}WAVE|OggS|fLaC|ID3|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]", re.DOTALL)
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
    check_length(text)
    made = (engine or Engine()).run(_COMMANDS.sub(" ", speakable(text, language, own_words)), language)
    try:
        return pcm.wav(read(made))
    except Problem as problem:
        raise Problem(f"The speech program gave no usable sound. {problem}") from problem


def check_length(text: str) -> None:
    if not text.strip():
        raise Problem("There is nothing to say.")
    if len(text) > MOST_CHARACTERS:
        raise Problem(f"A text of more than {MOST_CHARACTERS:,} characters is too long to speak.")


def is_readable(audio: bytes) -> bool:
    """By its first bytes alone."""
    return bool(_KNOWN.match(audio))


def read(audio: bytes) -> Sound:
    unknown = Problem("The audio is not a whole WAV, MP3, Ogg or FLAC file.")
    if not is_readable(audio):
        raise unknown
    try:
        with soundfile.SoundFile(io.BytesIO(audio)) as file:
            rate, most = file.samplerate, min(_MOST_SAMPLES, file.samplerate * 60 * MOST_MINUTES)
            if rate not in _RATES or file.channels > 2:
                raise Problem("The audio must be mono or stereo, at 8 to 96 kHz.")
            frames = file.read(most + 1, "float32", always_2d=True)
    except soundfile.SoundFileError as error:
        raise unknown from error
    if len(frames) > most:
        raise Problem(f"The audio is over {most // rate // 60} minutes long.")
    if len(frames) < rate / 100:
        raise Problem("The audio is empty.")
    return pcm.resampled(np.nan_to_num(frames).clip(-1, 1).mean(axis=1, dtype=np.float64), rate)


def mp3(audio: bytes) -> bytes:
    encoder = lameenc.Encoder()
    encoder.set_channels(1)
    encoder.set_in_sample_rate(RATE)
    encoder.set_out_sample_rate(RATE)
    encoder.set_bit_rate(_MP3_KILOBITS)
    encoder.set_quality(7)
    return bytes(encoder.encode(pcm.samples(read(audio))) + encoder.flush())


def joined(*files: bytes) -> bytes:
    """As one WAV file, with a short pause between them."""
    parts = [part for audio in files for part in (read(audio), pcm.silence(0.4))]
    return pcm.wav(np.concatenate(parts[:-1]))


def is_audio(resource: _Resource) -> bool:
    return resource.mime_type.lower().startswith("audio/")


def embedded(info: _Block) -> bytes | None:
    """The recording that a CAP info block carries within itself, as a WAV file. No link is followed."""
    inline = [resource for resource in info.resources if resource.deref_uri and is_audio(resource)]
    if not inline:
        return None
    best = max(inline, key=lambda one: one.description.strip().lower() == BROADCAST_CONTENT.lower())
    try:
        return pcm.wav(read(base64.b64decode(best.deref_uri)))
    except ValueError as error:
        raise Problem("The alert's recording is not in base64.") from error
