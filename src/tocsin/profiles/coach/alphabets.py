"""Whether a text is in the script that its language tag leads one to expect."""

import unicodedata
from collections import Counter

import langcodes
from babel.core import get_global

from tocsin.profiles.coach.settings import Settings

_FEWEST_LETTERS = 10
# Names, units and links are in Latin letters everywhere, and some blocks hold two languages.
_LEAST_SHARE = 0.1


def foreign(text: str, language: str, settings: Settings) -> str:
    """The name of the text's main script if the tag calls for another, else nothing."""
    expected = _expected(language, settings)
    letters = Counter[str]()
    prose = "".join(word for word in text.split() if "://" not in word and not word.startswith("www."))
    for character, count in Counter(prose).items():
        if character.isalpha():
            letters[unicodedata.name(character, "unknown").split()[0]] += count
    if not expected or letters.total() < _FEWEST_LETTERS:
        return ""
    if sum(letters[name] for name in expected) >= _LEAST_SHARE * letters.total():
        return ""
    name = letters.most_common(1)[0][0]
    return {"CJK": "Chinese", "OL": "Ol Chiki"}.get(name, name.title())


def _expected(language: str, settings: Settings) -> set[str]:
    if not langcodes.tag_is_valid(language):
        return set()
    tag = langcodes.Language.get(language)
    likely = get_global("likely_subtags").get(tag.language or "", "").split("_")[1:2]
    codes = [tag.script] if tag.script else [*likely, *settings.other_scripts.get(tag.language or "", ())]
    if not all(code in settings.scripts for code in codes):
        return set()
    return {name for code in codes for name in settings.scripts[code]}
