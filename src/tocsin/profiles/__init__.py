"""A jurisdiction's rules, read from a folder of data."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Literal
from zoneinfo import ZoneInfo

from pydantic import BaseModel, ConfigDict, ValidationError

from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness

DEFAULT = "cap"
_SHIPPED = Path(__file__).parent


class Words(BaseModel):
    """What the hub adds to a warning, in one language."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    exercise: str
    update: str
    cancelled: str
    until: str
    acknowledge: str
    acknowledged: str
    all_clear: str
    all_clear_advice: str
    false_alarm: str
    false_alarm_advice: str


class Profile(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    cap_version: Literal["1.2", "1.1"] = "1.2"
    timezone: ZoneInfo | None = None
    date_order: Literal["DMY", "MDY"] | None = None
    default_group: str = ""
    wait_for_effective: bool = False
    scheme_aliases: dict[str, str] = {}
    words: dict[str, Words] = {}

    def words_for(self, *languages: str) -> Words:
        """In the first of the languages that the profile has, else in English."""
        return self.words[
            max(self.words, key=lambda tag: [closeness(one, tag) for one in (*languages, "en")])
        ]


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
    """Reads a profile. The languages it has no words for take the default profile's."""
    file = _SHIPPED / locate(name) / "profile.toml"
    try:
        profile = Profile.model_validate(tomllib.loads(file.read_text("utf-8-sig")))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise Problem(f"{file} is not valid TOML: {error}.") from error
    except ValidationError as error:
        faults = (f"{file}: {'.'.join(map(str, e['loc']))}: {e['msg']}." for e in error.errors())
        raise Problem("\n".join(faults)) from error
    if name == DEFAULT:
        return profile
    return profile.model_copy(update={"words": load(DEFAULT).words | profile.words})
