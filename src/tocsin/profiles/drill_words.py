"""A profile's `drills/` folder: what responders are told of an exercise, one file to a language."""

from functools import cache
from pathlib import Path
from typing import Any

from tocsin.profiles import Profile, files, language_files
from tocsin.profiles.files import Table, Text


class DrillWords(Table):
    title: Text
    outcome: Text
    well: Text
    faulty: Text
    failed: Text
    received_at: Text
    device: Text
    heard: Text
    problems: Text
    observations: Text
    send: Text
    choose: Text
    bad_time: Text
    thanks: Text
    closed: Text
    # These go by SMS.
    planned: Text
    called_off: Text
    invitation: Text


def of(profile: Profile, language: str) -> DrillWords:
    """What a file leaves out comes from the profile that it extends, else from English."""
    return _merged(
        tuple(language_files.for_reader(language, language_files.every(profile.folders, "drills")))
    )


@cache
def _merged(sources: tuple[Path, ...]) -> DrillWords:
    given: dict[str, Any] = {key: text for file in sources for key, text in files.read(file).items()}
    return files.build(DrillWords, given, sources[-1])
