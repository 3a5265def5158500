"""A profile's `[[rules]]`: data that names a kind and gives its settings."""

import inspect
from functools import cache
from typing import Any, Self

from pydantic import Field, ValidationError, create_model, model_validator

from tocsin import cap
from tocsin.profiles import files
from tocsin.profiles.elements import Condition, Subject, is_among
from tocsin.profiles.rules import common, ipaws, sms
from tocsin.profiles.rules.base import Kind

_REGISTERED: list[Kind] = [
    *common.KINDS,
    *ipaws.KINDS,
    *sms.KINDS,
]
KINDS = {kind.__name__: kind for kind in _REGISTERED}


class Rule(files.Table):
    code: str = Field(pattern=r"^\S+$")
    level: cap.Level
    message: files.Text
    kind: str
    when: Condition = {}
    unless: Condition = {}
    refuses: bool = False  # Even an alert from elsewhere.
    stops: tuple[str, ...] = ()  # Outlets. The rule is reported only when the alert asks for one of them.
    settings: dict[str, Any] = {}  # In the file, they stand beside the other keys.

    @model_validator(mode="wrap")
    @classmethod
    def _gather_settings(cls, given: Any, build: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(kind := given.get("kind"), str):
            return build(given)
        if kind not in KINDS:
            raise ValueError(f"kind: {files.not_among(kind, list(KINDS), 'kind of rule')}")
        own = {key: given[key] for key in given if key in cls.model_fields and key != "settings"}
        try:
            settings = _settings_of(kind).model_validate({k: v for k, v in given.items() if k not in own})
        except ValidationError as error:
            raise ValueError(" ".join(files.faults(error))) from None
        return build(own | {"settings": dict(settings)})

    @model_validator(mode="after")
    def _refuses_only_errors(self) -> Self:
        if self.refuses and self.level is not cap.Level.ERROR:
            raise ValueError('refuses: Only a rule of the level "error" can refuse an alert.')
        return self

    def findings(self, whole: Subject) -> list[cap.Finding]:
        if not (subject := whole.where(self.when, self.unless)):
            return []
        return [
            cap.Finding(self.level, self.code, fault.path, self.message.replace("{value}", fault.value))
            for fault in KINDS[self.kind](subject, **self.settings)
        ]

    def rules_out(self, element: str, value: str) -> bool:
        """Whether the value is an error in any alert at all, so that the editor need not offer it."""
        if self.level is not cap.Level.ERROR or self.when or self.unless or self.stops:
            return False
        if self.kind not in ("allowed", "barred") or self.settings["element"] != element:
            return False
        return is_among(element, value, self.settings["values"]) == (self.kind == "barred")


@cache
def _settings_of(kind: str) -> type[files.Table]:
    _subject, *settings = inspect.signature(KINDS[kind], eval_str=True).parameters.values()
    fields: dict[str, Any] = {
        one.name: (one.annotation, ... if one.default is one.empty else one.default) for one in settings
    }
    return create_model(kind, __base__=files.Table, **fields)
