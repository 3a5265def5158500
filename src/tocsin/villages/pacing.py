"""How long each step of the chase waits."""

from datetime import datetime, timedelta

from tocsin import cap
from tocsin.directory.models import Hub
from tocsin.profiles import priorities
from tocsin.villages.models import Answer, Step

_STEPS = [step for step in Step if step is not Step.FIRST]
# Minutes after release, for each priority from the gravest down. Nobody is sent out for the mildest.
_USUAL: list[tuple[int | None, ...]] = [
    (2, 4, 6, 8, 10),
    (5, 10, 15, 20, 25),
    (15, 30, 45, 60, 75),
    (60, 120, 180, None, 240),
]


def minutes(answer: Answer, hub: Hub) -> dict[Step, float]:
    """The steps that its priority takes, in order."""
    scale = priorities.scale(hub.profile)
    if answer.priority in scale:
        place = scale.index(answer.priority)
    else:  # Unknown might be anything, so it is chased as the second gravest.
        severity = cap.Severity(answer.told[0]["severity"])
        place = priorities.SEVERITIES.index(severity) if severity.rank else 1
    given = hub.escalation.get(scale[min(place, len(scale) - 1)])
    times = (
        _USUAL[min(place, len(_USUAL) - 1)] if given is None else [given.get(s.name.lower()) for s in _STEPS]
    )
    return {step: time for step, time in zip(_STEPS, times, strict=True) if time}


def next_step(answer: Answer, hub: Hub) -> Step | None:
    return next((step for step in minutes(answer, hub) if step > answer.step), None)


def next_due(answer: Answer, hub: Hub, last: datetime) -> datetime | None:
    """`last` is when its last step was due, so that a hub which was down catches up."""
    times = minutes(answer, hub)
    passed = max((time for step, time in times.items() if step <= answer.step), default=0)
    step = next_step(answer, hub)
    return last + timedelta(minutes=times[step] - passed) if step else None
