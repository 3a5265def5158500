"""Making a warning fit a short medium without losing any of its parts."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence

_CUT = "..."
_MOST_MARKS = 30  # On one letter.
_SENTENCE_ENDS = tuple(".!?:。！？।؟۔")
_FULL_STOP = re.compile(r"[.!?।؟۔] |[。！？]")


def one_line(text: str) -> str:
    return " ".join(text.split())


def sentences(parts: Iterable[str]) -> str:
    """The parts on one line, each ending as a sentence does."""
    lines = filter(None, map(one_line, parts))
    return " ".join(line if line.endswith(_SENTENCE_ENDS) else f"{line}." for line in lines)


def shorten(text: str, length: int, *, mark: str = _CUT) -> str:
    """The text, or as many of its first whole words as have that length, with a mark for the rest."""
    if len(text) <= length:
        return text
    end = text.rfind(" ", 0, length + 1)
    if end <= 0:
        # Chinese and Thai put no spaces between words; a letter at least keeps its marks.
        end = length
        while end > max(length - _MOST_MARKS, 0) and unicodedata.category(text[end]).startswith("M"):
            end -= 1
    return text[:end].rstrip(" ,;:.") + mark if end else ""


def share_out(parts: Sequence[str], fits: Callable[[list[str]], bool]) -> list[str]:
    """Shortens the longest parts first, so that each keeps its beginning and short ones stay whole."""
    lines = [one_line(part) for part in parts]

    def at_most(length: int) -> list[str]:
        return [shorten(line, length) for line in lines]

    too_long = bisect_left(range(max(map(len, lines)) + 1), True, key=lambda n: not fits(at_most(n)))
    kept = at_most(max(too_long - 1, 0))
    return [line if part == line else _without_fragment(part) for line, part in zip(lines, kept, strict=True)]


def _without_fragment(cut: str) -> str:
    """The start of a sentence can say its opposite: in Tamil, "until the danger has passed" ends in "until".

    It stays if it is most of the text, since a full stop may be only that of "St. Paul".
    """
    ends = [found.start() for found in _FULL_STOP.finditer(cut.removesuffix(_CUT))]
    return cut[: ends[-1]].rstrip(".") + _CUT if ends and ends[-1] >= len(cut) / 2 else cut
