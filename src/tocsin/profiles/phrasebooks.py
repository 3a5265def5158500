"""A profile's `wording/` folder: one file to a language, with attributes' labels and starter templates."""

import logging
from functools import cache
from pathlib import Path

from tocsin.errors import Problem
from tocsin.profiles import Profile, files, language_files
from tocsin.profiles.files import Table, Text

_log = logging.getLogger(__name__)


class Starter(Table):
    """A template that is offered to the operator. It words nothing until it is added to the hub."""

    event: str = ""
    vocabulary: str = ""
    medium: str = ""
    text: str = ""
    headline: str = ""
    description: str = ""
    instruction: str = ""


class Phrasebook(Table):
    labels: dict[str, Text] = {}  # By "hazard.attribute", an attribute's name, or "onset".
    templates: tuple[Starter, ...] = ()


def of(profile: Profile) -> dict[str, Phrasebook]:
    """By language. A profile's own starters replace the inherited ones of their language."""
    return {file.stem: book for file in _files(profile) if (book := _read(file)).templates}


def labels(profile: Profile, language: str) -> dict[str, str]:
    """In the language where it has them, else in English. A faulty file must not stop a warning."""
    found: dict[str, str] = {}
    for file in language_files.for_reader(language, _files(profile)):
        try:
            found |= _read(file).labels
        except Problem as problem:
            _log.warning("A file's labels are not used. %s", problem)
    return found


def _files(profile: Profile) -> list[Path]:
    return language_files.every(profile.folders, "wording")


@cache
def _read(file: Path) -> Phrasebook:
    return files.build(Phrasebook, files.read(file), file)
