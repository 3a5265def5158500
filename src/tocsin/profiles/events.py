"""A profile's `[[events]]`: hazards that are only a name and a category, with no advice and any levels."""

import re
from collections.abc import Mapping

from pydantic import PositiveFloat

from tocsin import cap
from tocsin.profiles.files import Language, Table, Text
from tocsin.profiles.hazards import Forecast, Hazard, MessageType, Prepared


class Event(Table):
    name: Text
    category: cap.Category
    names: dict[Language, Text] = {}
    codes: dict[str, Text] = {}
    hours: PositiveFloat = 6
    measured_as: str = ""  # A default hazard whose attributes and forecast thresholds it has.

    @property
    def code(self) -> str:
        return "_".join(re.findall(r"\w+", self.name.lower()))

    def as_hazard(self, defaults: Mapping[str, Hazard]) -> Hazard:
        names = {"en": self.name} | self.names
        only_type = MessageType(
            code=f"{self.code}.alert",
            codes=self.codes,
            # Unknown is last in each scale, and first here, so that no level is chosen for the author.
            urgency=(cap.Urgency.UNKNOWN, *list(cap.Urgency)[:-1]),
            severity=(cap.Severity.UNKNOWN, *list(cap.Severity)[:-1]),
            certainty=(cap.Certainty.UNKNOWN, *list(cap.Certainty)[:-1]),
            hours=self.hours,
            texts={tag: Prepared(event=name, headline=name) for tag, name in names.items()},
        )
        like = defaults.get(self.measured_as)
        return Hazard(
            code=self.code,
            name=self.name,
            names=self.names,
            category=self.category,
            message_types=(only_type,),
            attributes=like.attributes if like else (),
            forecast=_sent_as(only_type, like.forecast) if like and like.forecast else None,
        )


def _sent_as(only_type: MessageType, forecast: Forecast) -> Forecast:
    """An event has no default certainty, and a profile may read Unknown as a minor alert."""
    types = dict.fromkeys(forecast.severity, only_type.code)
    return forecast.model_copy(update={"message_types": types, "certainty": cap.Certainty.LIKELY})
