"""What every kind of voice call says, and what its ending means."""

import logging
import re
import tomllib
from functools import cache
from pathlib import Path
from typing import NamedTuple

from pydantic import Field

from tocsin.channels.base import Message, PhoneSettings, Receipt, Refused, TryAgain
from tocsin.channels.speaker import PLAIN, Speaker, apart
from tocsin.errors import Problem
from tocsin.formats import pcm, speech
from tocsin.formats.language_tags import closeness

# Public: see docs/architecture.md.
__all__ = ["CallSettings"]

logger = logging.getLogger(__name__)

SECONDS_TO_PRESS = 5
# The prompt names one key, but any on a keypad shows that a person is there.
KEY = re.compile(r"[0-9*#]")

PRESSED = Receipt(delivered=True, acknowledged=True)
NO_KEY = Receipt(delivered=True, detail="Answered, but no key was pressed. It may have been voicemail.")
CUT_SHORT = Receipt(delivered=False, detail="The call ended before the message had been heard once.")
BUSY = Receipt(delivered=False, detail="The number was busy, or declined the call.", rings_again=True)
UNANSWERED = Receipt(delivered=False, detail="Nobody answered.", rings_again=True)

_spoken_prompts: dict[tuple[str, str, str], bytes] = {}


class CallSettings(PhoneSettings):
    plays: int = Field(default=3, ge=2, le=5)
    ring_seconds: int = Field(default=45, ge=1, le=180)
    redials: int = Field(default=2, ge=0, le=10)
    redial_seconds: int = Field(default=120, ge=10, le=3600)


class Prompts(NamedTuple):
    language: str
    ask: str
    thanks: str


def prompts(language: str) -> Prompts:
    """In English, and in an English voice, when there are none in the language."""
    shipped = _shipped()
    tag = next((tag for tag in shipped if closeness(language, tag)), "en")
    return Prompts(tag, **shipped[tag])


def spoken_prompt(name: str, language: str, speaker: Speaker = PLAIN) -> bytes:
    """`ask` or `thanks` as a WAV file. The call blocks. It is silence rather than an error."""
    words = prompts(language)
    key = (repr(speaker.engine), words.language, name)
    try:
        if key not in _spoken_prompts:
            _spoken_prompts[key] = speaker.say(getattr(words, name), words.language)
    except Problem as problem:
        logger.warning("A call cannot speak its prompt. %s", problem)
        return pcm.wav(pcm.silence(0.1))
    return _spoken_prompts[key]


async def spoken(message: Message) -> bytes:
    """As a WAV file."""
    if message.speech is None:
        raise Refused("The message has no speech.")
    try:
        return await apart(message.speech)
    except speech.NoVoice as problem:
        raise Refused(str(problem)) from None
    except Problem as problem:
        raise TryAgain(str(problem)) from None


@cache
def _shipped() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name("call_prompts.toml").read_text("utf-8"))
