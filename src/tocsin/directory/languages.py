"""From a language's tag or name to BCP 47."""

from functools import lru_cache

import langcodes

from tocsin.cap import language_names
from tocsin.errors import Problem, did_you_mean
from tocsin.readers import cells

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
    return language_names.tag_of(text)


@lru_cache(maxsize=4096)
def _hint(text: str) -> str:
    names = map(str.title, language_names.in_english())
    return did_you_mean(text, names) or " Use a tag such as en or pt-BR."
