"""A profile's `wording/` folder: one file to a language, with attributes' labels and starter templates."""

from functools import cache
from pathlib import Path

from tocsin import profiles
from tocsin.formats.language_tags import closeness
from tocsin.profiles import files
from tocsin.profiles.files import Table, Text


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
    labels: dict[str, Text] = {}  # By an attribute's name, or "onset".
    templates: tuple[Starter, ...] = ()


@cache
def of(profile: str) -> dict[str, Phrasebook]:
    """By language. A profile's own file replaces the default profile's file of the same name."""
    folders = (Path(__file__).parent / profiles.locate(name) for name in (profiles.DEFAULT, profile))
    chosen = {file.stem: file for folder in folders for file in sorted(folder.glob("wording/[!.]*.toml"))}
    return {tag: files.build(Phrasebook, files.read(file), file) for tag, file in chosen.items()}


@cache
def labels(profile: str, language: str) -> dict[str, str]:
    """In the language where it has them, else in English."""
    books = of(profile)
    fitting = sorted((tag for tag in books if closeness(language, tag)), key=lambda t: closeness(language, t))
    return {name: label for tag in ("en", *fitting) for name, label in books[tag].labels.items()}
