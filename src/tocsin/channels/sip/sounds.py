"""All that a call plays, at the rate of a telephone line."""

from functools import lru_cache
from typing import NamedTuple

from tocsin.channels import calling
from tocsin.channels.speaker import Speaker
from tocsin.formats import pcm, speech

RATE = 8000
# For the phone to reach an ear, and for the network to open the path.
_LEAD_IN_SECONDS = 1


class Programme(NamedTuple):
    wav: bytes
    seconds: float
    heard_once: float  # Seconds from the start.
    thanks: bytes


def programme(spoken: bytes, language: str, speaker: Speaker, plays: int) -> Programme:
    """The call blocks."""
    message = _narrowed(spoken)
    ask, thanks = (_narrowed(calling.spoken_prompt(name, language, speaker)) for name in ("ask", "thanks"))
    telling = message + _silence(0.5) + ask + _silence(calling.SECONDS_TO_PRESS)
    whole = _silence(_LEAD_IN_SECONDS) + telling * plays
    goodbye = _silence(0.3) + thanks + _silence(0.3)
    return Programme(_wav(whole), _seconds(whole), _LEAD_IN_SECONDS + _seconds(message), _wav(goodbye))


def silence(seconds: float) -> bytes:
    return _wav(_silence(seconds))


@lru_cache(maxsize=32)
def _narrowed(wav: bytes) -> bytes:
    return pcm.samples(pcm.resampled(speech.read(wav), pcm.RATE, to=RATE))


def _silence(seconds: float) -> bytes:
    return bytes(2 * round(seconds * RATE))


def _seconds(samples: bytes) -> float:
    return len(samples) / 2 / RATE


def _wav(samples: bytes) -> bytes:
    return pcm.wav_of_samples(samples, RATE)
