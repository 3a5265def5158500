"""A jurisdiction's rules, read from a folder of data."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import tzinfo
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import StringConstraints, model_validator

from tocsin import cap
from tocsin.cap import Info
from tocsin.cap.context import DateOrder
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.profiles import files, inheritance, places, scripts
from tocsin.profiles.catalogue import Catalogue
from tocsin.profiles.checking import check, refusals
from tocsin.profiles.coach import settings as coach_settings
from tocsin.profiles.drafting import Drafting
from tocsin.profiles.elements import Condition, Subject
from tocsin.profiles.events import Event
from tocsin.profiles.fields import Field, Shown
from tocsin.profiles.hazards import Hazard, MessageType
from tocsin.profiles.inheritance import DEFAULT, SHIPPED
from tocsin.profiles.ipaws.settings import Ipaws
from tocsin.profiles.outlets import Outlet
from tocsin.profiles.places import Place
from tocsin.profiles.rules import Rule
from tocsin.profiles.scripts import script
from tocsin.profiles.sms import SmsLimit
from tocsin.profiles.wide_codes import WideCode
from tocsin.profiles.words import Words, completed

__all__ = ["DEFAULT", "Profile", "Words", "check", "load", "locate", "refusals", "script", "shipped"]


class Profile(files.Table):
    cap_version: Literal["1.2", "1.1"] = "1.2"
    timezone: ZoneInfo | None = None
    date_order: Literal["DMY", "MDY"] | None = None
    dialect: cap.Dialect | None = None
    sms: SmsLimit | None = None
    default_group: str = ""
    public_as_restricted: bool = False
    wait_for_effective: bool = False
    shape_alone: bool = False
    scheme_aliases: dict[str, str] = {}
    wide_codes: tuple[WideCode, ...] = ()
    authority_codes: tuple[str, ...] = ()
    type_codes: dict[str, dict[str, files.Text]] = {}
    outlets: dict[str, Outlet] = {}
    not_for_the_public: Condition = {}
    marked_as_test: Condition = {}
    ipaws: Ipaws | None = None
    languages: tuple[files.Language, ...] = ()
    reviewed: tuple[files.Language, ...] = ("en",)
    words: dict[files.Language, Words] = {}
    default_hazards: bool | tuple[str, ...] = True
    events: tuple[Event, ...] = ()
    rules: tuple[Rule, ...] = ()
    fields: tuple[Field, ...] = ()
    level: str = ""
    drafts: Drafting = Drafting()
    panels: tuple[Annotated[str, StringConstraints(pattern=r"^[a-z][a-z0-9_]*$")], ...] = ()

    _folders: tuple[Path, ...] = (SHIPPED / DEFAULT,)

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if stray := [name for rule in self.rules for name in rule.stops if name not in self.outlets]:
            raise ValueError(f"stops: {files.not_among(stray[0], list(self.outlets), 'outlet')}")
        known = [field.name for field in self.fields if field.choices]
        if self.level and self.level not in known:
            raise ValueError(f"level: {files.not_among(self.level, known, 'choice field')}")
        if self.public_as_restricted and not self.default_group:
            raise ValueError("public_as_restricted: It needs a default_group.")
        return self

    @property
    def folders(self) -> tuple[Path, ...]:
        """The default profile's, those that it extends, and last its own."""
        return self._folders

    def file(self, name: str) -> Path | None:
        """Its own file or folder of that name, else the nearest that it inherits."""
        return next((folder / name for folder in reversed(self.folders) if (folder / name).exists()), None)

    def read(
        self, data: bytes | str, *, timezone: tzinfo | None = None, date_order: DateOrder | None = None
    ) -> cap.Reading:
        """An alert as senders here write them. A given zone or date order overrules the profile's."""
        zone, order = timezone or self.timezone, date_order or self.date_order
        reading = cap.read(data, timezone=zone, date_order=order, dialect=self.dialect)
        return replace(reading, findings=places.unless_named(self, reading.alert, reading.findings))

    @property
    def language_codes(self) -> Mapping[str, str]:
        """The jurisdiction's own codes, each with its BCP 47 tag."""
        return self.dialect.languages if self.dialect else {}

    def own_code_for(self, tag: str) -> str:
        """The tag itself if there is none."""
        return next((code for code, meant in self.language_codes.items() if closeness(tag, meant)), tag)

    def words_for(self, *languages: str) -> Words:
        """In the first of the languages that the profile has, else in English."""
        return self.words[
            max(self.words, key=lambda tag: [closeness(one, tag) for one in (*languages, "en")])
        ]

    def is_reviewed(self, language: str) -> bool:
        """Whether the operator vouches for the wording. pt covers pt-BR, but not the other way round."""
        return any(closeness(language, tag) >= 2 for tag in self.reviewed)

    def permits(self, element: str, value: str) -> bool:
        """False for what a rule makes an error in any alert, such as ("scope", "Public")."""
        return not any(rule.rules_out(element, value) for rule in self.rules)

    def is_for_the_public(self, alert: cap.Alert) -> bool:
        """False for a test of other systems that has to be marked Actual."""
        return not Subject.whole(self, alert).is_only(self.not_for_the_public)

    def is_marked_test(self, alert: cap.Alert) -> bool:
        """Actual, as a test on the air must be, but only a test."""
        if alert.status is not cap.Status.ACTUAL:
            return False
        return Subject.whole(self, alert).is_only(self.marked_as_test) or not self.is_for_the_public(alert)

    def is_real(self, alert: cap.Alert) -> bool:
        return alert.status is cap.Status.ACTUAL and not self.is_marked_test(alert)

    def test_mark(self, alert: cap.Alert, language: str) -> str:
        """What begins the words of an Actual alert that is only a test, in English and in the language."""
        if not self.is_marked_test(alert):
            return ""
        return " / ".join(dict.fromkeys(self.words_for(tag).test for tag in ("en", language)))

    def field(self, name: str) -> Field | None:
        return next((field for field in self.fields if field.name == name), None)

    def level_of(self, info: Info) -> Shown:
        """By the field that `level` names, else the severity."""
        field = self.field(self.level)
        choice = field and (field.chosen(self, info) or field.choice(field.fallback))
        return Shown(choice.name, choice.tone) if choice else Shown(info.severity.value)

    def level_said(self, info: Info, language: str) -> list[str]:
        """What a message says of the level. Nothing of a fallback, which might understate the danger."""
        choice = (field := self.field(self.level)) and field.chosen(self, info)
        return [choice.said_in(language)] if choice and choice.said else []

    @property
    def hazards(self) -> dict[str, Hazard]:
        """By code. The files are read on first use, and a faulty one is left out."""
        return self._catalogue.hazards

    def message_type_of(self, info: Info) -> tuple[Hazard, MessageType] | None:
        """By the block's eventCode, else by its event in any language and letter case."""
        return self._catalogue.message_type_of(info)

    def hazard_of(self, info: Info) -> Hazard | None:
        """That of the block's message type, else the one whose plain name is the block's event."""
        return self._catalogue.hazard_of(info)

    @cached_property
    def places(self) -> list[Place]:
        return places.read(file) if (file := self.file("places.csv")) else []

    def verify(self) -> None:
        """Reads what is otherwise read on first use. Raises Problem, naming the faulty files."""
        if faults := [*self._catalogue.faults, *self._unknown_types()]:
            raise Problem("\n".join(faults))
        scripts.of(self.file("script"))
        coach_settings.load(self.folders)
        _ = self.places

    def _unknown_types(self) -> list[str]:
        known = [*self.hazards, *(t.code for hazard in self.hazards.values() for t in hazard.message_types)]
        named = [code for field in self.fields for code in field.types]
        named += [code for field in self.fields for choice in field.choices for code in choice.types]
        return [
            f"{self.folders[-1] / 'profile.toml'}: {files.not_among(code, known, 'hazard or type')}"
            for code in dict.fromkeys([*named, self.drafts.relayed_type])
            if code and code not in known
        ]

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue(self.folders, self.default_hazards, self.events, self.type_codes)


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
    return sorted(file.parent.name for file in SHIPPED.glob("*/profile.toml"))


@cache
def load(name: str = DEFAULT) -> Profile:
    """Reads a profile. It inherits the default profile's hazards, and any words that it does not give."""
    return assemble(*inheritance.read(SHIPPED / locate(name)))


def assemble(given: dict[str, Any], folders: list[Path]) -> Profile:
    if len(folders) > 1 and isinstance(words := given.get("words", {}), dict):
        given = given | {"words": completed(words, load(DEFAULT).words)}
    profile = files.build(Profile, given, folders[-1] / "profile.toml")
    profile._folders = tuple(folders)
    return profile
