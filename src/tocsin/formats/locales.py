"""What Babel knows of a language, and names of months where its own would mislead."""

import re
from datetime import date, datetime
from functools import lru_cache

from babel import Locale, UnknownLocaleError
from babel.dates import format_datetime

# Babel gives Sinhala the lunar months, which begin on other days than the civil ones.
_NAMES = {
    "si": (
        "ජනවාරි", "පෙබරවාරි", "මාර්තු", "අප්‍රේල්", "මැයි", "ජූනි",
        "ජූලි", "අගෝස්තු", "සැප්තැම්බර්", "ඔක්තෝබර්", "නොවැම්බර්", "දෙසැම්බර්",
    ),
}  # fmt: skip
_SHORT = {
    "si": ("ජන", "පෙබ", "මාර්තු", "අප්‍රේල්", "මැයි", "ජූනි", "ජූලි", "අගෝ", "සැප්", "ඔක්", "නොවැ", "දෙසැ"),
}


@lru_cache(maxsize=4096)
def find(tag: str) -> Locale | None:
    """The tag's own, else that of its language."""
    for name in (tag, tag.partition("-")[0]):
        try:
            return Locale.parse(name, sep="-")
        except (UnknownLocaleError, ValueError):
            continue
    return None


def day_and_time(moment: datetime, language: str) -> str:
    """As a warning gives it, such as "26 Dec 09:30". In English for a language that Babel lacks."""
    locale = find(language.partition("-")[0]) or Locale("en")
    return format_datetime(moment, with_month("d MMM HH:mm", moment, locale.language), locale=locale)


def with_month(pattern: str, day: date, language: str) -> str:
    """A date pattern for Babel, with that day's month written into it if need be."""
    if (language := language.lower()) not in _NAMES:
        return pattern
    names = _NAMES if "MMMM" in pattern else _SHORT
    return re.sub("M{3,4}", f"'{names[language][day.month - 1]}'", pattern)
