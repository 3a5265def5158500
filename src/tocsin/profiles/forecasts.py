"""How a forecast's magnitude and time become the levels of a warning."""

from typing import Self

from pydantic import Field, NonNegativeFloat, model_validator

from tocsin import cap
from tocsin.profiles.attributes import Worse
from tocsin.profiles.files import Table


class Forecast(Table):
    time: str  # The names of two of the hazard's attributes.
    magnitude: str
    severity: dict[cap.Severity, float] = Field(min_length=1)  # The magnitude at which each begins.
    urgency: dict[cap.Urgency, NonNegativeFloat]  # The most minutes left. With more than any, it is Future.
    message_types: dict[cap.Severity, str]  # Codes.
    certainty: cap.Certainty | None = None  # In place of the message type's default.

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.severity.keys() != self.message_types.keys():
            raise ValueError("severity and message_types must list the same severities.")
        if not self.urgency.keys() <= {cap.Urgency.IMMEDIATE, cap.Urgency.EXPECTED}:
            raise ValueError("urgency takes only Immediate and Expected. Anything later is Future.")
        minutes = [self.urgency[level] for level in cap.Urgency if level in self.urgency]
        if minutes != sorted(set(minutes)):
            raise ValueError("urgency must give Immediate fewer minutes than Expected.")
        return self

    def severity_of(self, magnitude: float, worse: Worse = "higher") -> cap.Severity | None:
        """None below every threshold. `worse` is that of the magnitude's attribute."""
        sign = 1 if worse == "higher" else -1
        reached = (level for level, start in self.severity.items() if sign * magnitude >= sign * start)
        return max(reached, key=lambda level: level.rank, default=None)

    def urgency_of(self, minutes_left: float) -> cap.Urgency:
        """A time gone by is never Past: the first wave is not the last."""
        reached = (level for level, most in self.urgency.items() if minutes_left <= most)
        return max(reached, key=lambda level: level.rank, default=cap.Urgency.FUTURE)

    def is_in_order(self, worse: Worse) -> bool:
        """Whether each graver severity begins at a worse magnitude."""
        starts = [self.severity[level] for level in cap.Severity if level in self.severity]
        return starts == sorted(set(starts), reverse=worse == "higher")
