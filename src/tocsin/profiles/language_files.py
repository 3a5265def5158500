"""A profile's subfolders that have one file to a language, named by its tag."""

from collections.abc import Iterable
from pathlib import Path

from tocsin.formats.language_tags import closeness


def every(folders: Iterable[Path], subfolder: str) -> list[Path]:
    """In the order of the folders."""
    return [file for folder in folders for file in sorted(folder.glob(f"{subfolder}/[!.]*.toml"))]


def for_reader(language: str, files: Iterable[Path]) -> list[Path]:
    """English and that language, the nearest last, so that each can be laid over those before it."""
    fitting = (file for file in files if file.stem == "en" or closeness(language, file.stem))
    return sorted(fitting, key=lambda file: closeness(language, file.stem))
