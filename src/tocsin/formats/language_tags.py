"""Comparing language tags."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

import langcodes

T = TypeVar("T")


def closeness(wanted: str, offered: str) -> int:
    """3 for the same tag, 2 for a wider one (pt for pt-BR), 1 for the same language, else 0."""
    wanted, offered = _standard(wanted), _standard(offered)
    if wanted == offered:
        return 3
    if wanted.startswith(f"{offered}-"):
        return 2
    return int(wanted.partition("-")[0] == offered.partition("-")[0])


def nearest(wanted: str, offered: Iterable[str]) -> str:
    """The first, if none is of that language."""
    return max(offered, key=lambda tag: closeness(wanted, tag))


def in_language(wanted: str, by_tag: Mapping[str, T]) -> T | None:
    """What the nearest tag holds. Another language will not do."""
    if wanted in by_tag:
        return by_tag[wanted]
    tag = nearest(wanted, by_tag) if by_tag else ""
    return by_tag[tag] if tag and closeness(wanted, tag) else None


@lru_cache(maxsize=4096)
def _standard(tag: str) -> str:
    """One spelling for tags that mean the same, such as tl and fil."""
    try:
        return langcodes.standardize_tag(tag).lower()
    except ValueError:
        return tag.lower()
