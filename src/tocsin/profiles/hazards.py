"""Hazard types: the messages that each can be, their prepared wording, and what is measured."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, Field, field_validator, model_validator

from tocsin import cap
from tocsin.errors import Problem
from tocsin.formats.language_tags import in_language
from tocsin.profiles.attributes import Attribute
from tocsin.profiles.files import Language, Table, Text, not_among
from tocsin.profiles.forecasts import Forecast

if TYPE_CHECKING:
    from tocsin.profiles import Profile

__all__ = ["EVENT_CODE", "Attribute", "Forecast", "Hazard", "MessageType", "Prepared", "check"]

EVENT_CODE = "tocsin:messageType"  # The valueName of the eventCode that names a block's message type.

T = TypeVar("T")


def _not_empty(values: tuple[T, ...]) -> tuple[T, ...]:
    if not values:
        raise ValueError("List at least one.")
    return values


Some = Annotated[tuple[T, ...], AfterValidator(_not_empty)]


class Prepared(Table):
    """What an alert of one type says in one language, until its author changes it."""

    event: Text
    headline: Text
    description: str = ""
    instruction: str = ""


class MessageType(Table):
    """The first of each list of levels is the default; the rest are also allowed."""

    code: str = Field(pattern=r"^\S+$")  # Such as "tsunami.warning".
    codes: dict[str, Text] = {}  # Other eventCodes that name it, by valueName.
    response_types: tuple[cap.ResponseType, ...] = ()  # With none listed, any will do.
    urgency: Some[cap.Urgency]
    severity: Some[cap.Severity]
    certainty: Some[cap.Certainty]
    hours: float = Field(gt=0, le=366 * 24)  # How long it lasts, by default.
    texts: dict[Language, Prepared]  # By language. English is always there.

    @field_validator("texts")
    @classmethod
    def _has_english(cls, texts: dict[str, Prepared]) -> dict[str, Prepared]:
        if "en" not in texts:
            raise ValueError('The English text, "en", is missing.')
        return texts

    @property
    def event_code(self) -> cap.NamedValue:
        return cap.NamedValue(EVENT_CODE, self.code)

    @property
    def event_codes(self) -> tuple[cap.NamedValue, ...]:
        return self.event_code, *(cap.NamedValue(*pair) for pair in self.codes.items())

    @property
    def defaults(self) -> dict[str, Any]:
        """The values with which a block of this type begins, by their names in `cap.Info`."""
        return {
            "response_types": self.response_types[:1],
            "urgency": self.urgency[0],
            "severity": self.severity[0],
            "certainty": self.certainty[0],
            "event_codes": self.event_codes,
        }

    def text_in(self, language: str) -> Prepared | None:
        """Never in another language."""
        return in_language(language, self.texts)


class Hazard(Table):
    code: str
    name: Text  # In English.
    names: dict[Language, Text] = {}  # In other languages.
    category: cap.Category
    message_types: Some[MessageType]
    attributes: tuple[Attribute, ...] = ()
    forecast: Forecast | None = None

    def name_in(self, language: str) -> str:
        """In English if there is no translation."""
        return in_language(language, {"en": self.name} | self.names) or self.name

    def attribute(self, name: str) -> Attribute | None:
        return next((one for one in self.attributes if one.name == name), None)

    def message_type(self, code: str) -> MessageType | None:
        return next((one for one in self.message_types if one.code == code), None)

    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        faults = [*self._naming_faults(), *(self._forecast_faults(self.forecast) if self.forecast else ())]
        if faults:
            raise ValueError(" ".join(faults))
        return self

    def _naming_faults(self) -> Iterator[str]:
        codes = [one.code for one in self.message_types]
        for key, names in (("message_types", codes), ("attributes", [one.name for one in self.attributes])):
            for name in sorted({name for name in names if names.count(name) > 1}):
                yield f'{key}: "{name}" is there twice.'
        for number, code in enumerate(codes, 1):
            if code.rpartition(".")[0] != self.code:
                right = f"{self.code}.{code.rpartition('.')[2]}"
                yield f'message_types[{number}].code: It starts with the name of the file. Write "{right}".'

    def _forecast_faults(self, forecast: Forecast) -> Iterator[str]:
        for key, name, kind in (("time", forecast.time, "time"), ("magnitude", forecast.magnitude, "number")):
            known = [one.name for one in self.attributes if one.kind == kind and one.worse]
            if name not in known:
                cause = not_among(name, known, f"{kind} attribute")
                yield f"forecast.{key}: {cause} It must be one that says which way is worse."
        magnitude = self.attribute(forecast.magnitude)
        if magnitude and magnitude.worse and not forecast.is_in_order(magnitude.worse):
            yield f"forecast.severity: Each graver severity must begin at a {magnitude.worse} value."
        for severity, code in forecast.message_types.items():
            if cause := self._why_unfit(code, severity, forecast):
                yield f"forecast.message_types.{severity}: {cause}"

    def _why_unfit(self, code: str, severity: cap.Severity, forecast: Forecast) -> str:
        message_type = self.message_type(code)
        if message_type is None:
            return not_among(code, [one.code for one in self.message_types], "message type")
        allowed = (*message_type.severity, *message_type.urgency)
        given = (severity, *forecast.urgency, cap.Urgency.FUTURE)
        barred: list[str] = [level for level in given if level not in allowed]
        if forecast.certainty and forecast.certainty not in message_type.certainty:
            barred.append(forecast.certainty)
        return f"{code} must allow {' and '.join(barred)}, which a forecast can give." if barred else ""


def check(profile: "Profile", alert: cap.Alert) -> list[cap.Finding]:
    """Where an alert departs from its hazard type. Only ever warnings: an odd value must not stop one."""
    if alert.msg_type is cap.MsgType.CANCEL:
        return []
    return [
        cap.Finding(cap.Level.WARNING, code, f"/alert/info[{number}]/{element}", message)
        for number, info in enumerate(alert.infos, 1)
        for code, element, message in (*_unfit_values(profile, info), *_unfit_parameters(profile, info))
    ]


def _unfit_values(profile: "Profile", info: cap.Info) -> Iterator[tuple[str, str, str]]:
    if not (found := profile.message_type_of(info)):
        return
    _, message_type = found
    if info.response_types == (cap.ResponseType.ALL_CLEAR,) and info.urgency is cap.Urgency.PAST:
        return  # An all-clear may keep the event of the warning that it ends.
    stated: list[tuple[str, str, str, tuple[str, ...]]] = [
        ("hazard-level", "urgency", info.urgency, message_type.urgency),
        ("hazard-level", "severity", info.severity, message_type.severity),
        ("hazard-level", "certainty", info.certainty, message_type.certainty),
    ]
    for number, response in enumerate(info.response_types, 1):
        stated.append(("hazard-response", f"responseType[{number}]", response, message_type.response_types))
    for code, element, value, allowed in stated:
        if allowed and value not in allowed:
            event, name = message_type.texts["en"].event, element.partition("[")[0]
            yield code, element, f"{event} does not allow the {name} {value}. Use {' or '.join(allowed)}."


def _unfit_parameters(profile: "Profile", info: cap.Info) -> Iterator[tuple[str, str, str]]:
    if not (hazard := profile.hazard_of(info)):
        return
    for number, parameter in enumerate(info.parameters, 1):
        if attribute := hazard.attribute(parameter.name):
            try:
                attribute.check(parameter.value)
            except Problem as problem:
                yield "hazard-attribute", f"parameter[{number}]", str(problem)
