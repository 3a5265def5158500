"""Choosing a language, and the hub's own words in it."""

from collections.abc import Sequence
from datetime import datetime
from functools import lru_cache
from zoneinfo import ZoneInfo

from tocsin import cap, home
from tocsin.alerts import timing
from tocsin.directory.models import Hub
from tocsin.formats import locales
from tocsin.formats.language_tags import closeness
from tocsin.profiles import Words, keeping, phrasebooks

_LAST_RESORT = "en"


def choose(infos: Sequence[cap.Info], wanted: str, hub: Hub) -> cap.Info:
    """The block in the reader's language, else in the hub's, else the first."""
    return max(infos, key=lambda info: _fitness(info.language, wanted, hub.language))


@lru_cache(maxsize=4096)
def _fitness(offered: str, wanted: str, fallback: str) -> tuple[int, int]:
    return closeness(wanted, offered), closeness(fallback, offered)


def words(language: str, hub: Hub) -> Words:
    return _words(hub.profile_name, language, hub.language)


@lru_cache(maxsize=4096)
def _words(profile: str, language: str, fallback: str) -> Words:
    return keeping.in_service(profile, home.folder()).words_for(language, fallback)


def labels(language: str, hub: Hub) -> dict[str, str]:
    """What stands before an attribute's value, by its name."""
    return _labels(hub.profile_name, language)


@lru_cache(maxsize=4096)
def _labels(profile: str, language: str) -> dict[str, str]:
    return phrasebooks.labels(keeping.in_service(profile, home.folder()), language)


def exercise_mark(language: str, hub: Hub) -> str:
    """Both the English word and the reader's: practice must not be mistaken even if a translation is poor."""
    return " / ".join(dict.fromkeys(words(tag, hub).exercise for tag in (_LAST_RESORT, language)))


def local_time(moment: datetime, language: str, hub: Hub) -> str:
    return _local_time(moment, language, hub.timezone)


@lru_cache(maxsize=4096)
def _local_time(moment: datetime, language: str, zone: str) -> str:
    text = locales.day_and_time(timing.usable(moment).astimezone(ZoneInfo(zone)), language)
    return f"{text} UTC" if zone == "UTC" else text
