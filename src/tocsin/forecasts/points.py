"""What a forecast says, whatever file it came in."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.errors import Problem
from tocsin.profiles.hazards import Attribute, Forecast, Hazard, MessageType


class Point(NamedTuple):
    """It has a time, a magnitude or both: tsunami centres give most places only a time."""

    label: str  # How to find it in its file, such as "Row 12".
    lat: float
    lon: float
    time: datetime | None
    magnitude: float | None  # In the unit of the hazard's attribute.


@dataclass
class Reading:
    points: list[Point] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # One for each row that could not be used.
    remarks: list[str] = field(default_factory=list)
    is_practice: bool = False  # The file itself says that it is not real.


class Measures(NamedTuple):
    """A hazard that can be forecast, with the two attributes that its forecast gives."""

    hazard: Hazard
    defaults: Forecast
    time: Attribute
    magnitude: Attribute

    @property
    def all_clear(self) -> MessageType | None:
        kinds = self.hazard.message_types
        return next((kind for kind in kinds if cap.ResponseType.ALL_CLEAR in kind.response_types[:1]), None)

    @classmethod
    def of(cls, hazard: Hazard | None) -> "Measures":
        if hazard and (forecast := hazard.forecast):
            time, magnitude = hazard.attribute(forecast.time), hazard.attribute(forecast.magnitude)
            if time and magnitude:
                return cls(hazard, forecast, time, magnitude)
        raise Problem(_("The hub's profile has no forecast for this hazard."))
