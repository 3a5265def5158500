"""The tag of a language that is given by its name."""

import unicodedata
from functools import cache

import babel

# In everyday use, but not the names that the Unicode locale data gives.
_OTHER_NAMES = {"sinhalese": "si", "bengali": "bn", "oriya": "or", "farsi": "fa", "mandarin": "zh"}


def tag_of(name: str) -> str | None:
    return in_english().get(_folded(name)) or _own_names().get(_folded(name))


@cache
def in_english() -> dict[str, str]:
    names = babel.Locale("en").languages
    return {_folded(name): tag.replace("_", "-") for tag, name in names.items()} | _OTHER_NAMES


@cache
def _own_names() -> dict[str, str]:
    """What each language calls itself. This loads every locale, so it is tried last."""
    tags = [tag for tag in sorted(babel.localedata.locale_identifiers()) if "_" not in tag]
    return {_folded(name): tag for tag in tags if (name := babel.Locale(tag).languages.get(tag))}


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split()).casefold()
