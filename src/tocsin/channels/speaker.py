"""The hub's voices and an alert's recordings, for a channel that makes sound of its own."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import TypeVar

from tocsin.formats import speech
from tocsin.formats.speakable import OwnWords

T = TypeVar("T")

_threads = ThreadPoolExecutor(16, "speech")


@dataclass(frozen=True, kw_only=True)
class Speaker:
    """Its calls block, give WAV files and raise Problem. By itself it is espeak-ng, and has no recordings."""

    engine: speech.Engine = field(default_factory=speech.Engine)
    own_words: Callable[[str], OwnWords] = lambda language: {}
    # The author's, in that very language, and marked if the alert is an exercise.
    recording: Callable[[str], bytes | None] = lambda language: None

    def say(self, text: str, language: str) -> bytes:
        return speech.synthesise(text, language, self.engine, self.own_words(language))


PLAIN = Speaker()


async def apart(work: Callable[[], T]) -> T:
    """Not in asyncio's few threads: slow speech would fill them, and other channels look up hosts there."""
    return await asyncio.get_running_loop().run_in_executor(_threads, work)
