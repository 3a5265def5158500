"""A profile's `site/` folder: the words of the public site and of sign-up, one file to a language."""

import logging
import re
from functools import cache
from pathlib import Path

import langcodes

from tocsin.errors import Problem
from tocsin.profiles import files, language_files
from tocsin.profiles.inheritance import DEFAULT, SHIPPED

_log = logging.getLogger(__name__)

BLANK = re.compile(r"\{(\w+)\}")
_ENGLISH = SHIPPED / DEFAULT / "site" / "en.toml"
Folders = tuple[Path, ...]


@cache
def languages(folders: Folders) -> list[str]:
    return list(dict.fromkeys(file.stem for file in _files(folders) if _sound(file)))


@cache
def of(folders: Folders, language: str) -> dict[str, str]:
    """In the language where it has them, else in English."""
    fitting = language_files.for_reader(language, _files(folders))
    return {key: text for file in fitting for key, text in _sound(file).items()}


def filled(text: str, **values: object) -> str:
    return BLANK.sub(lambda blank: str(values[blank[1]]), text)


def verify(folders: Folders) -> None:
    for file in _files(folders):
        _read(file)


def _files(folders: Folders) -> list[Path]:
    return language_files.every(folders, "site")


@cache
def _sound(file: Path) -> dict[str, str]:
    """A faulty file must not take the site down."""
    try:
        return _read(file)
    except Problem as problem:
        _log.warning("A file of the site's words is not used. %s", problem)
        return {}


def _read(file: Path) -> dict[str, str]:
    if "_" in file.stem or not langcodes.tag_is_valid(file.stem):
        raise Problem(f"{file}: Name it by a language tag, such as si.toml or pt-BR.toml.")
    words, english = files.read(file), files.read(_ENGLISH)
    for key, text in words.items():
        if key not in english:
            raise Problem(f"{file}: {files.not_among(key, list(english), 'key')}")
        if not isinstance(text, str) or not text.strip():
            raise Problem(f"{file}: {key}: It must be a text, and not an empty one.")
        if set(BLANK.findall(text)) != (blanks := set(BLANK.findall(english[key]))):
            wanted = " and ".join(f"{{{blank}}}" for blank in sorted(blanks)) or "none"
            raise Problem(f"{file}: {key}: Its blanks must be those of the English: {wanted}.")
    return words
