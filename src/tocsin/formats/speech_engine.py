"""The program that speaks, and which of its voices belongs to a language."""

import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import langcodes

from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness

MOST_MEGABYTES = 64  # Of what the program writes.
BLANKS = ("voice", "language", "out")
BLANK = re.compile(r"\{(\w+)\}")
_ESPEAK = "espeak-ng"
# Slower than its own 175 words a minute, which is hard to follow on a telephone.
_ESPEAK_COMMAND = (_ESPEAK, "-v", "{voice}", "-s", "150", "-b", "1", "--stdin", "-w", "{out}")
_LISTING_SECONDS = 3
_LISTING_REST_SECONDS = 60
_VOICE = re.compile(r"^ *(\d+) +(\S+) +\S+ +\S+ +(\S+)(.*)", re.MULTILINE)


class NoVoice(Problem):
    """Nothing here speaks the language. Trying again will not help."""


@dataclass(frozen=True, kw_only=True)
class Engine:
    """`command` speaks the languages that `voices` names, and espeak-ng the rest. An empty voice is none."""

    command: Sequence[str] = ()
    voices: Mapping[str, str] = field(default_factory=dict)
    timeout: float = 20

    def speaker(self, language: str) -> tuple[Sequence[str], str]:
        """The command and the voice. Left to itself, espeak-ng would take a voice with a similar name."""
        named = _nearest(language, self.voices)
        voice = _nearest(language, _espeak_voices()) if named is None else named
        if not voice:
            raise NoVoice(f'There is no voice for the language "{language}".')
        return (self.command if named and self.command else _ESPEAK_COMMAND), voice

    def run(self, text: str, language: str) -> bytes:
        """What the program makes of the text, which it reads on standard input and never as an argument."""
        command, voice = self.speaker(language)
        with tempfile.TemporaryDirectory(prefix="tocsin-speech-") as folder:
            named, printed = Path(folder, "speech.wav"), Path(folder, "printed")
            values = {"voice": voice, "language": language, "out": str(named)}
            filled = [BLANK.sub(lambda blank: values.get(blank[1], blank[0]), word) for word in command]
            _run(filled, text, printed, self.timeout)
            made = named if named.exists() else printed
            if made.stat().st_size > MOST_MEGABYTES * 2**20:
                raise Problem(f"{command[0]} wrote more than {MOST_MEGABYTES} MB.")
            return made.read_bytes()


@dataclass
class _Listing:
    voices: dict[str, str] = field(default_factory=dict)
    failure: str = ""
    failed_at: float = 0


_listing = _Listing()


def _nearest(language: str, voices: Mapping[str, str]) -> str | None:
    tag = max(voices, key=lambda one: closeness(language, one), default="")
    is_same = tag and closeness(language, tag) and _script(tag) == _script(language)
    return voices[tag] if is_same else None


def _script(tag: str) -> str | None:
    """A voice for Punjabi in Gurmukhi would only spell out Punjabi in Arabic letters."""
    with suppress(ValueError):
        return langcodes.Language.get(tag).maximize().script
    return None


def _espeak_voices() -> dict[str, str]:
    """Asked once. A failure stands for a minute, so that a program which hangs is seldom waited for."""
    if _listing.failure and time.monotonic() < _listing.failed_at + _LISTING_REST_SECONDS:
        raise Problem(_listing.failure)
    if not _listing.voices:
        try:
            _listing.voices, _listing.failure = _list_voices(), ""
        except Problem as problem:
            _listing.failure, _listing.failed_at = str(problem), time.monotonic()
            raise
    return _listing.voices


def _list_voices() -> dict[str, str]:
    """By tag, with the voice that espeak-ng itself prefers for each."""
    with tempfile.TemporaryDirectory(prefix="tocsin-speech-") as folder:
        _run([_ESPEAK, "--voices"], "", listing := Path(folder, "voices"), _LISTING_SECONDS)
        lines = _VOICE.findall(listing.read_text("utf-8", "replace"))
    ranked = []
    for rank, tag, file, rest in lines:
        others = re.findall(r"\(([\w-]+) (\d+)\)", rest)
        ranked += [(int(n), len(one), one, file) for one, n in [(tag, rank), *others]]
    voices: dict[str, str] = {}
    for *_, tag, file in sorted(ranked):
        voices.setdefault(tag, file)
    voices.pop("hbs", None)  # It stands for Serbian in Latin letters, and the voice is Croatian.
    return voices


def _run(command: list[str], text: str, printed: Path, seconds: float) -> None:
    name = command[0]
    with printed.open("wb") as out, tempfile.TemporaryFile() as complaints:
        try:
            process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=out, stderr=complaints, start_new_session=True
            )
        except FileNotFoundError:
            raise Problem(f"The speech program {name} is not installed.") from None
        except (OSError, ValueError) as error:
            raise Problem(f"The speech program {name} cannot be started: {error}") from error
        try:
            process.communicate(text.encode(errors="replace"), seconds)
        except subprocess.TimeoutExpired:
            _end(process)
            raise Problem(f"The speech program {name} took more than {seconds:g} seconds.") from None
        if process.returncode:
            complaints.seek(max(complaints.seek(0, os.SEEK_END) - 300, 0))
            said = " ".join(complaints.read().decode(errors="replace").split())
            raise Problem(
                f"The speech program {name} failed with status {process.returncode}. {said}".strip()
            )


def _end(process: "subprocess.Popen[bytes]") -> None:
    """With its children, since an operator's command is often a script around the real program."""
    with suppress(OSError, AttributeError):  # Windows has no groups.
        os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
