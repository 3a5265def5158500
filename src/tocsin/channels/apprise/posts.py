"""An alert as one post, within the service's length."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from tocsin.channels.announcements import sentence
from tocsin.channels.broadcast import Words
from tocsin.formats import fitting

# A word joiner after the sign leaves the text as it reads, and calls nobody.
_MENTION = re.compile(r"(?<!\w)@(?=[\w&!])|<(?=[!#])")


class Post(NamedTuple):
    title: str
    body: str
    languages: list[str]
    is_cut: bool


def compose(told: Mapping[str, list[Words]], link: str, room: int, title_room: int) -> Post:
    """As many languages as fit whole. The first always goes, shortened if it must be."""
    languages = list(told)
    lead = told[languages[0]][0]
    # Some services show the title alone and some drop it, so it says nothing that the body does not.
    title = _inert(fitting.shorten(lead.mark + fitting.one_line(lead.headline), max(title_room - 10, 0)))

    def body(said: list[Words]) -> str:
        return "\n\n".join(filter(None, [*(_inert(sentence(words)) for words in dict.fromkeys(said)), link]))

    def fits(said: list[Words]) -> bool:
        return len(title) + len(body(said)) <= room

    for count in range(len(languages), 0, -1):
        if fits(said := [words for language in languages[:count] for words in told[language]]):
            return Post(title, body(said), languages[:count], is_cut=False)

    def of(parts: list[str]) -> list[Words]:
        return [Words(words.mark, *parts[4 * n : 4 * n + 4]) for n, words in enumerate(said)]

    parts = fitting.share_out([part for words in said for part in words[1:]], lambda cut: fits(of(cut)))
    if not parts[0] and len(said) > 1:
        return compose({languages[0]: said[: len(said) // 2]}, link, room, title_room)._replace(is_cut=True)
    return Post(title, body(of(parts)), languages[:1], is_cut=True)


def _inert(text: str) -> str:
    return _MENTION.sub("\\g<0>\u2060", text)
