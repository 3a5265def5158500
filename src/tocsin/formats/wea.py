"""Fitting the five parts of a warning into the few characters of a Wireless Emergency Alert."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from tocsin.formats import fitting

_PLAIN = str.maketrans(
    dict.fromkeys("\u2018\u2019\u201a", "'")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2013\u2014~", "-")
    | dict.fromkeys("{[", "(")
    | dict.fromkeys("}]", ")")
    | dict.fromkeys("|\\", "/")
    | {"^": " ", "\u2026": "..."}
)


class Built(NamedTuple):
    text: str
    briefer: list[str]  # The parts that are not in their fullest wording.
    is_cut: bool  # Even the briefest wordings did not fit, so some end in mid-sentence.


def plain(text: str) -> str:
    """On one line, with a look-alike for each sign that gateways refuse or phones garble."""
    return fitting.one_line(text.translate(_PLAIN))


def build(pattern: str, parts: Mapping[str, Sequence[str]], length: int) -> Built:
    """Each part has its wordings, fullest first. The parts that are listed first keep theirs longest."""
    wordings = {name: list(dict.fromkeys(map(plain, given))) or [""] for name, given in parts.items()}

    def filled(chosen: Sequence[str]) -> str:
        text = pattern.format_map(dict(zip(wordings, chosen, strict=True)))
        # A part may be empty, or bring a full stop of its own.
        sentences = (sentence.strip(" :") for sentence in text.split("\n"))
        return fitting.sentences(sentences).removesuffix(".") if text else ""

    for chosen in product(*wordings.values()):
        if len(text := filled(chosen)) <= length:
            briefer = [n for n, one in zip(wordings, chosen, strict=True) if one != wordings[n][0]]
            return Built(text, briefer, is_cut=False)
    briefest = [min(given, key=len) for given in wordings.values()]
    shared = fitting.share_out(briefest, lambda chosen: len(filled(chosen)) <= length)
    return Built(filled(shared)[:length], list(wordings), is_cut=True)
