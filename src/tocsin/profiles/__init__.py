"""A jurisdiction's rules, read from a folder of data."""

from functools import cache
from pathlib import Path
from typing import Literal
from zoneinfo import ZoneInfo

from tocsin.cap import Info
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.profiles import files
from tocsin.profiles.catalogue import Catalogue
from tocsin.profiles.hazards import Hazard, MessageType
from tocsin.profiles.words import Words, completed

__all__ = ["DEFAULT", "Profile", "Words", "load", "locate", "shipped"]

DEFAULT = "cap"
_SHIPPED = Path(__file__).parent


class Profile(files.Table):
    cap_version: Literal["1.2", "1.1"] = "1.2"
    timezone: ZoneInfo | None = None
    date_order: Literal["DMY", "MDY"] | None = None
    default_group: str = ""
    wait_for_effective: bool = False
    scheme_aliases: dict[str, str] = {}
    reviewed: tuple[files.Language, ...] = ("en",)
    words: dict[files.Language, Words] = {}

    _folder: Path = _SHIPPED / DEFAULT

    def words_for(self, *languages: str) -> Words:
        """In the first of the languages that the profile has, else in English."""
        return self.words[
            max(self.words, key=lambda tag: [closeness(one, tag) for one in (*languages, "en")])
        ]

    def is_reviewed(self, language: str) -> bool:
        """Whether the operator vouches for the wording. pt covers pt-BR, but not the other way round."""
        return any(closeness(language, tag) >= 2 for tag in self.reviewed)

    @property
    def hazards(self) -> dict[str, Hazard]:
        """By code. The files are read on first use, so that is when a faulty one raises Problem."""
        return _catalogue(self._folder).hazards

    def message_type_of(self, info: Info) -> tuple[Hazard, MessageType] | None:
        """By the block's eventCode, else by its event in any language and letter case."""
        return _catalogue(self._folder).message_type_of(info)

    def hazard_of(self, info: Info) -> Hazard | None:
        """That of the block's message type, else the one whose plain name is the block's event."""
        return _catalogue(self._folder).hazard_of(info)


def locate(name: str) -> str:
    """What to store for a profile: a shipped one's name, or a folder's full path."""
    if name in shipped():
        return name
    if (Path(name) / "profile.toml").is_file():
        return str(Path(name).absolute())
    raise Problem(
        f'There is no profile "{name}". Use {" or ".join(shipped())}, or a folder that holds a profile.toml.'
    )


def shipped() -> list[str]:
    return sorted(file.parent.name for file in _SHIPPED.glob("*/profile.toml"))


@cache
def load(name: str = DEFAULT) -> Profile:
    """Reads a profile. It inherits the default profile's hazards, and any words that it does not give."""
    file = _SHIPPED / locate(name) / "profile.toml"
    given = files.read(file)
    if name != DEFAULT and isinstance(words := given.get("words", {}), dict):
        given["words"] = completed(words, load(DEFAULT).words)
    profile = files.build(Profile, given, file)
    profile._folder = file.parent
    return profile


@cache
def _catalogue(folder: Path) -> Catalogue:
    return Catalogue([one / "hazards" for one in dict.fromkeys((_SHIPPED / DEFAULT, folder))])
