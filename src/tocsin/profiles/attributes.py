"""What is measured of a hazard. Each attribute travels as a CAP parameter, so its value is text."""

import re
from collections.abc import Iterable
from datetime import datetime
from decimal import Decimal
from typing import Literal, Self

from pydantic import Field, model_validator

from tocsin.cap.report import quoted
from tocsin.cap.times import UnclearTime, format_time, loose_time
from tocsin.errors import Problem
from tocsin.profiles.files import Table, Text

Worse = Literal["higher", "lower"]

_MEASUREMENT = re.compile(r"([-+]?(?:\d{1,15}(?:\.\d{1,20})?|\.\d{1,20})) ?((?:[^\W\d_]|[°%]).*)?")
_DECIMAL_COMMA = re.compile(r"\d,\d")


class Attribute(Table):
    name: str = Field(pattern=r"^[A-Za-z][A-Za-z0-9_]*$")  # The parameter's valueName, and a placeholder.
    label: Text
    kind: Literal["number", "time", "choice", "text"]
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None
    choices: tuple[Text, ...] = ()  # From the lowest to the highest.
    worse: Worse | None = None  # Earlier is lower. None for what has no order, such as a name.

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if self.kind != "number" and (self.unit or (self.minimum, self.maximum) != (None, None)):
            raise ValueError('Only the kind "number" has a unit, a minimum or a maximum.')
        if (self.kind == "choice") != bool(self.choices):
            raise ValueError('The kind "choice" needs choices, and no other kind has them.')
        if self.kind == "text" and self.worse:
            raise ValueError('Text has no order. Remove worse, or use the kind "choice".')
        if self.minimum is not None and self.maximum is not None and self.minimum > self.maximum:
            raise ValueError("The minimum is above the maximum.")
        return self

    def check(self, text: str) -> str:
        """The value as it is written into CAP. Raises Problem if it is unreadable or out of bounds."""
        written = self._written(text)
        if self.minimum is not None and float(written) < self.minimum:
            raise self._fault(text, f"is too low. The least is {self._amount(self.minimum)}")
        if self.maximum is not None and float(written) > self.maximum:
            raise self._fault(text, f"is too high. The most is {self._amount(self.maximum)}")
        return written

    def value(self, text: str) -> float | datetime:
        """What to compare: the number, the time, or a choice's position. Bounds do not apply."""
        match self.kind:
            case "number":
                return float(self._number(text))
            case "time":
                return self._time(text)
            case "choice":
                return self.choices.index(self._choice(text))
        raise self._fault(text, "is text, which cannot be compared")

    def worst(self, texts: Iterable[str]) -> str | None:
        """The worst value, as `check` writes it. Blanks are passed over.

        None if one is unreadable, since it may be the worst, or if they differ and have no order.
        """
        try:
            written = list(dict.fromkeys(self._written(text) for text in texts if text.strip()))
        except Problem:
            return None
        if self.worse is None:
            return written[0] if len(written) == 1 else None
        return (max if self.worse == "higher" else min)(written, key=self.value, default=None)

    def _written(self, text: str) -> str:
        if not text.strip():
            raise Problem(f"{self.label} is empty.")
        match self.kind:
            case "number":
                return f"{self._number(text).normalize() + 0:f}"  # Adding 0 drops the sign of -0.
            case "time":
                return format_time(self._time(text))
            case "choice":
                return self._choice(text)
        return _one_line(text)

    def _number(self, text: str) -> Decimal:
        if _DECIMAL_COMMA.search(text):
            raise self._fault(text, "has a comma, which can be read two ways. Write it like 1500 or 1.5")
        found = _MEASUREMENT.fullmatch(_one_line(text).replace("\N{MINUS SIGN}", "-"))
        if not found:
            raise self._fault(text, "is not a number. Write it like 12 or 1.5")
        if found[2] and _bare_unit(found[2]) != _bare_unit(self.unit):
            wanted = f"Give it in {self.unit}" if self.unit else "Give the number alone"
            raise self._fault(text, f"ends in {quoted(found[2])}. {wanted}")
        return Decimal(found[1])

    def _time(self, text: str) -> datetime:
        try:
            return loose_time(text, zone=None, date_order=None)
        except UnclearTime as fault:
            raise self._fault(text, f"{fault}. Write it like 2030-01-31T18:30:00+05:30") from fault

    def _choice(self, text: str) -> str:
        for choice in self.choices:
            if choice.casefold() == _one_line(text).casefold():
                return choice
        raise self._fault(text, f"is not one of: {', '.join(self.choices)}")

    def _amount(self, number: float) -> str:
        return f"{number:.15g} {self.unit}".strip()

    def _fault(self, text: str, cause: str) -> Problem:
        return Problem(f"{self.label}: {quoted(text.strip())} {cause}.")


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _bare_unit(unit: str) -> str:
    """Few keyboards have a degree sign, so 41 C is taken for 41 °C."""
    return unit.casefold().replace("°c", "c").replace("°f", "f")
