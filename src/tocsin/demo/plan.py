"""What a profile's `demo/demo.toml` says."""

from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from tocsin.profiles import Profile, files
from tocsin.profiles.files import Table, Text


class Areas(Table):
    file: Text
    scheme: Text
    code: Text
    name: Text
    parent: str | None = None
    population: str | None = None
    names: dict[str, str] = {}
    aliases: dict[str, str] = {}


class Officer(Table):
    username: Text
    agency: Text
    roles: tuple[str, ...]


class Preset(Table):
    name: Text
    type: str = ""
    geocodes: dict[str, tuple[str, ...]] = {}
    file: str = ""

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if bool(self.type) == bool(self.file):
            raise ValueError("Give either a type or a file.")
        return self


class Villages(Table):
    """The last mile's story: where its villages lie, and what they are warned of."""

    area: Text
    category: Text
    groups: str = ""
    languages: tuple[Text, ...] = Field(min_length=1)
    type: Text
    level: str = ""
    quake: Text  # Where it was, in words.
    epicentre: tuple[float, float]


class Plan(Table):
    story: Text
    posted_by: Text
    areas: tuple[Areas, ...] = ()
    staff: tuple[Officer, ...] = Field(min_length=1)
    towers: str = ""
    presets: tuple[Preset, ...] = ()
    villages: Villages | None = None
    folder: Path


def of(profile: Profile) -> Plan:
    file = profile.file("demo/demo.toml")
    assert file, "The default profile has a demo, which every other inherits."
    return files.build(Plan, files.read(file) | {"folder": file.parent}, file)
