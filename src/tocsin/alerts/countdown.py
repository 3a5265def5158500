"""Urgency that follows from the time left, so that a warning which waited for approval is not out of date."""

import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from tocsin import cap
from tocsin.profiles.forecasts import Forecast

PARAMETER = "tocsin:urgencyWithinMinutes"
_LIMIT = re.compile(r"\b(Immediate|Expected)=(\d{1,9}(?:\.\d+)?)(?!\S)")


def parameter(most_minutes: Mapping[cap.Urgency, float]) -> cap.NamedValue:
    """Records the thresholds in a block, as in "Immediate=60 Expected=180"."""
    return cap.NamedValue(PARAMETER, " ".join(f"{level}={most:.10g}" for level, most in most_minutes.items()))


def with_urgency_as_of(message: cap.Alert, now: datetime) -> cap.Alert:
    """Raises the urgency of each block that has the parameter and an onset. It never lowers an officer's."""
    return replace(message, infos=tuple(_as_of(info, now) for info in message.infos))


def _as_of(info: cap.Info, now: datetime) -> cap.Info:
    recorded = " ".join(value for name, value in info.parameters if name == PARAMETER)
    limits = {cap.Urgency(level): float(most) for level, most in _LIMIT.findall(recorded)}
    if not limits or not info.onset or info.urgency is cap.Urgency.PAST:
        return info
    rule = Forecast.model_construct(time="", magnitude="", severity={}, message_types={}, urgency=limits)
    due = rule.urgency_of((info.onset - now).total_seconds() / 60)
    return replace(info, urgency=due) if due.rank > info.urgency.rank else info
