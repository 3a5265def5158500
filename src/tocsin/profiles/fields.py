"""A profile's `[[fields]]`: what its editor asks beyond plain CAP, and where in CAP each answer is kept."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

from pydantic import PositiveInt, model_validator

from tocsin import cap
from tocsin.cap.report import quoted
from tocsin.errors import Problem
from tocsin.formats.language_tags import closeness
from tocsin.profiles.attributes import Attribute
from tocsin.profiles.elements import Condition, Subject, in_block, is_among, meets
from tocsin.profiles.files import Language, Table, Text, not_among

if TYPE_CHECKING:
    from tocsin.profiles import Profile

Tone = Literal["", "red", "orange", "yellow", "green"]


class Choice(Table):
    value: Text
    label: str = ""  # By default, the value.
    criteria: tuple[Text, ...] = ()  # When to choose it.
    types: tuple[str, ...] = ()  # Offered only for these hazards or message types.
    tone: Tone = ""
    said: dict[Language, Text] = {}  # What every message says of it, if it is the level.
    urgency: cap.Urgency | None = None  # What choosing it sets.
    severity: cap.Severity | None = None
    certainty: cap.Certainty | None = None
    fits: Condition = {}  # Which other blocks are read as this choice.

    @property
    def name(self) -> str:
        return self.label or self.value

    @property
    def sets(self) -> dict[str, str]:
        levels = {"urgency": self.urgency, "severity": self.severity, "certainty": self.certainty}
        return {name: level for name, level in levels.items() if level}

    def said_in(self, language: str) -> str:
        tag = max(self.said, key=lambda tag: (closeness(language, tag), tag == "en"), default="")
        return self.said.get(tag, "")

    def is_set_in(self, info: cap.Info) -> bool:
        return bool(self.sets) and all(getattr(info, name) == level for name, level in self.sets.items())


class Shown(NamedTuple):
    """How grave a block is, in the jurisdiction's own terms."""

    name: str
    tone: Tone = ""


class Field(Table):
    name: Text  # The valueName.
    label: Text
    kind: Literal["choice", "number", "text"]
    store: Literal["parameter", "eventCode", "code", "levels"] = "parameter"
    help: str = ""
    per_language: bool = False
    languages: tuple[Language, ...] = ()  # Asked only in these.
    types: tuple[str, ...] = ()  # Asked only for these hazards or message types.
    default: str = ""
    required: bool = False
    level: cap.Level = cap.Level.ERROR  # Of a finding about its value.
    choices: tuple[Choice, ...] = ()
    several: bool = False
    fallback: str = ""  # The choice that a block is read as when none fits.
    closing: tuple[str, ...] | None = None  # Its values in an all-clear or a false alarm.
    longest: PositiveInt | None = None
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if (self.kind == "choice") != bool(self.choices):
            raise ValueError('The kind "choice" needs choices, and no other kind has them.')
        if self.kind != "choice" and (self.several or self.fallback or self.store in ("code", "levels")):
            raise ValueError(
                'Only a choice can have several or fallback, or be stored as "code" or "levels".'
            )
        if self.is_per_language and self.store in ("code", "levels"):
            raise ValueError(f'What is stored as "{self.store}" cannot differ by language.')
        if self.store == "levels" and not all(choice.sets for choice in self.choices):
            raise ValueError("Each choice must set urgency, severity or certainty.")
        for value in (self.default, self.fallback):
            if value and self.choices and not self.choice(value):
                raise ValueError(not_among(value, [choice.value for choice in self.choices], "choice"))
        return self

    @property
    def is_per_language(self) -> bool:
        return self.per_language or bool(self.languages)

    @property
    def sets_levels(self) -> bool:
        return any(choice.sets for choice in self.choices)

    def choice(self, value: str) -> Choice | None:
        return next((one for one in self.choices if one.value.casefold() == value.casefold()), None)

    def is_asked(self, profile: "Profile", info: cap.Info) -> bool:
        codes = {*in_block(profile, info, "type"), *in_block(profile, info, "hazard")}
        in_language = not self.languages or is_among("language", info.language, self.languages)
        return in_language and (not self.types or not codes.isdisjoint(self.types))

    def stored(self, profile: "Profile", info: cap.Info) -> list[str]:
        is_pair = self.store in ("parameter", "eventCode")
        return in_block(profile, info, f"{self.store}:{self.name}") if is_pair else []

    def put(self, info: cap.Info, values: list[str]) -> cap.Info:
        """The block with these values in place of any that it has."""

        def among(pairs: tuple[cap.NamedValue, ...]) -> tuple[cap.NamedValue, ...]:
            others = (pair for pair in pairs if pair.name.casefold() != self.name.casefold())
            return *others, *(cap.NamedValue(self.name, value) for value in values)

        if self.store == "eventCode":
            return replace(info, event_codes=among(info.event_codes))
        return replace(info, parameters=among(info.parameters)) if self.store == "parameter" else info

    def chosen(self, profile: "Profile", info: cap.Info) -> Choice | None:
        """What is stored; else the choice whose levels the block has; else the first that fits."""
        stored = filter(None, map(self.choice, self.stored(profile, info)))
        exact = (one for one in self.choices if one.is_set_in(info))
        fitting = (c for c in self.choices if c.fits and meets(c.fits, lambda e: in_block(profile, info, e)))
        return next(stored, None) or next(exact, None) or next(fitting, None)

    def findings(self, subject: Subject) -> Iterator[cap.Finding]:
        profile, alert = subject.profile, subject.alert
        warns = alert.msg_type in (cap.MsgType.ALERT, cap.MsgType.UPDATE)
        if self.store == "code":
            if warns and self.required and not any(map(self.choice, alert.codes)):
                yield self._missing("/alert/code")
            return
        for path, info in subject.blocks.items():
            if self.is_asked(profile, info):
                at = f"{path}/{'severity' if self.store == 'levels' else self.store}"
                yield from self._gaps(profile, info, at) if warns else ()
                for why in filter(None, map(self._why_unfit, self.stored(profile, info))):
                    yield cap.Finding(self.level, "field-value", at, why)

    def _gaps(self, profile: "Profile", info: cap.Info, at: str) -> Iterator[cap.Finding]:
        chosen = self.chosen(profile, info)
        if self.required and not (chosen if self.store == "levels" else self.stored(profile, info)):
            yield self._missing(at)
        elif not chosen and (fallback := self.choice(self.fallback)):
            levels = f"{info.urgency}, {info.severity} and {info.certainty}"
            why = f"{self.label}: none fits {levels}, so it is taken as {fallback.name}."
            yield cap.Finding(cap.Level.WARNING, "level-unclear", at, why)

    def _missing(self, at: str) -> cap.Finding:
        return cap.Finding(self.level, "field-missing", at, f"{self.label} is missing.")

    def _why_unfit(self, value: str) -> str:
        if self.kind == "choice" and not self.choice(value):
            return f"{self.label}: {quoted(value)} is not one of: {', '.join(c.value for c in self.choices)}."
        if self.longest and len(value) > self.longest:
            return f"{self.label} has {len(value)} characters. The most is {self.longest}."
        if self.kind == "number":
            try:
                bounds = self.model_dump(include={"label", "unit", "minimum", "maximum"})
                Attribute(name="number", kind="number", **bounds).check(value)
            except Problem as problem:
                return str(problem)
        return ""
