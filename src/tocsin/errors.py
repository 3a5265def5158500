"""The error that a user can act on."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches


class Problem(Exception):
    """Something that cannot be used. The message names the cause and is shown as it is."""


def did_you_mean(wrong: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known word, with a space before it; empty when none is near."""
    by_folded = {word.casefold(): word for word in known}
    nearest = get_close_matches(wrong.casefold(), by_folded, n=1)
    return f' Did you mean "{by_folded[nearest[0]]}"?' if nearest else ""


def some_of(words: Sequence[str], *, at_most: int = 8) -> str:
    shown = ", ".join(words[:at_most])
    return shown if len(words) <= at_most else f"{shown} and {len(words) - at_most:,} more"
