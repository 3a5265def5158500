"""The error that a user can act on."""

import shlex
import sys
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

# Public: see docs/architecture.md.
__all__ = ["Problem"]


class Problem(Exception):
    """Something that cannot be used. The message names the cause and is shown as it is."""


def did_you_mean(wrong: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known word, with a space before it; empty when none is near."""
    by_folded = {word.casefold(): word for word in known}
    nearest = get_close_matches(wrong.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def needs_extra(setting: str, extra: str) -> str:
    """It names this Python, since any other pip would fetch whatever the public index calls tocsin."""
    command = shlex.join([sys.executable, "-m", "pip", "install", f"tocsin[{extra}]"])
    return f"{setting} needs Tocsin's {extra} extra, which is not installed. Run: {command}"


def some_of(words: Sequence[str], *, at_most: int = 8) -> str:
    shown = ", ".join(words[:at_most])
    return shown if len(words) <= at_most else f"{shown} and {len(words) - at_most:,} more"
