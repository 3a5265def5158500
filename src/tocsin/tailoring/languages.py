"""Choosing a language, and the hub's own words in it."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache

import langcodes
from babel import Locale, UnknownLocaleError
from babel.dates import format_datetime

from tocsin import cap
from tocsin.alerts import timing
from tocsin.directory.models import Hub
from tocsin.profiles import Words

_LAST_RESORT = "en"


def closeness(wanted: str, offered: str) -> int:
    """3 for the same tag, 2 for a wider one (pt for pt-BR), 1 for the same language, else 0."""
    wanted, offered = _standard(wanted), _standard(offered)
    if wanted == offered:
        return 3
    if wanted.startswith(f"{offered}-"):
        return 2
    return int(wanted.partition("-")[0] == offered.partition("-")[0])


def choose(infos: Sequence[cap.Info], wanted: str, hub: Hub) -> cap.Info:
    """The block in the reader's language, else in the hub's, else the first."""
    return max(infos, key=lambda i: (closeness(wanted, i.language), closeness(hub.language, i.language)))


def words(language: str, hub: Hub) -> Words:
    known = hub.profile.words
    best = max(
        known, key=lambda tag: (closeness(language, tag), closeness(hub.language, tag), tag == _LAST_RESORT)
    )
    return known[best]


def exercise_mark(language: str, hub: Hub) -> str:
    """Both the English word and the reader's: practice must not be mistaken even if a translation is poor."""
    return " / ".join(dict.fromkeys(words(tag, hub).exercise for tag in (_LAST_RESORT, language)))


def local_time(moment: datetime, language: str, hub: Hub) -> str:
    text = format_datetime(timing.usable(moment), "d MMM HH:mm", tzinfo=hub.zone, locale=_locale(language))
    return f"{text} UTC" if hub.timezone == "UTC" else text


@lru_cache(maxsize=4096)
def _standard(tag: str) -> str:
    """One spelling for tags that mean the same, such as tl and fil."""
    try:
        return langcodes.standardize_tag(tag).lower()
    except ValueError:
        return tag.lower()


@lru_cache(maxsize=4096)
def _locale(language: str) -> Locale:
    try:
        return Locale.parse(language.partition("-")[0])
    except (UnknownLocaleError, ValueError):
        return Locale(_LAST_RESORT)
