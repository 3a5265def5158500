"""Comparing language tags."""

from functools import lru_cache

import langcodes


def closeness(wanted: str, offered: str) -> int:
    """3 for the same tag, 2 for a wider one (pt for pt-BR), 1 for the same language, else 0."""
    wanted, offered = _standard(wanted), _standard(offered)
    if wanted == offered:
        return 3
    if wanted.startswith(f"{offered}-"):
        return 2
    return int(wanted.partition("-")[0] == offered.partition("-")[0])


@lru_cache(maxsize=4096)
def _standard(tag: str) -> str:
    """One spelling for tags that mean the same, such as tl and fil."""
    try:
        return langcodes.standardize_tag(tag).lower()
    except ValueError:
        return tag.lower()
