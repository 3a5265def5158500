"""From a language's tag or name to BCP 47."""

from functools import cache, lru_cache

import babel
import langcodes

from tocsin.directory.models import fold
from tocsin.errors import Problem, did_you_mean
from tocsin.readers import cells

# In everyday use, but not the names that the Unicode locale data gives.
_OTHER_NAMES = {"sinhalese": "si", "bengali": "bn", "oriya": "or", "farsi": "fa", "mandarin": "zh"}
_LONGEST_NAME = 60


def normalise(text: str) -> str:
    if tag := _find(text.strip()):
        return tag
    raise Problem(f"{cells.quoted(text)} is not a language.{_hint(text[:_LONGEST_NAME])}")


@lru_cache(maxsize=4096)
def _find(text: str) -> str | None:
    if len(text) > _LONGEST_NAME:
        return None
    if text.isascii() and langcodes.tag_is_valid(text):
        return langcodes.standardize_tag(text)
    return _english_names().get(fold(text)) or _own_names().get(fold(text))


@lru_cache(maxsize=4096)
def _hint(text: str) -> str:
    return did_you_mean(text, map(str.title, _english_names())) or " Use a tag such as en or pt-BR."


@cache
def _english_names() -> dict[str, str]:
    names = babel.Locale("en").languages
    return {fold(name): tag.replace("_", "-") for tag, name in names.items()} | _OTHER_NAMES


@cache
def _own_names() -> dict[str, str]:
    """What each language calls itself. This loads every locale, so it is tried last."""
    tags = [tag for tag in sorted(babel.localedata.locale_identifiers()) if "_" not in tag]
    return {fold(name): tag for tag in tags if (name := babel.Locale(tag).languages.get(tag))}
