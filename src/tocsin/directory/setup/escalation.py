"""The [hub.escalation] tables: when each step is taken with a village that is silent."""

from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from tocsin.directory.models import Hub, fold
from tocsin.profiles import priorities
from tocsin.profiles.files import not_among

Minutes = Annotated[float, Field(gt=0, le=24 * 60, strict=True)]


class Pace(BaseModel):
    """Minutes after release. A step that is left out is not taken."""

    model_config = ConfigDict(extra="forbid")

    again: Minutes | None = None
    channel: Minutes | None = None
    alternate: Minutes | None = None
    neighbour: Minutes | None = None
    call: Minutes | None = None

    @model_validator(mode="after")
    def _ends_with_an_officer(self) -> Self:
        times = list(self.model_dump(exclude_none=True).values())
        if times != sorted(times):
            raise ValueError(f"The minutes must not fall, in the order {', '.join(Pace.model_fields)}.")
        if times and self.call is None:
            raise ValueError('The key "call" is missing, so no officer would hear of a silent village.')
        return self


def _by_priority(given: dict[str, Pace]) -> dict[str, Pace]:
    known = {fold(name): name for name in priorities.scale(Hub.get().profile)}
    if stray := [name for name in given if fold(name) not in known]:
        raise ValueError(not_among(stray[0], list(known.values()), "priority"))
    return {known[fold(name)]: pace for name, pace in given.items()}


Escalation = Annotated[dict[str, Pace], AfterValidator(_by_priority)]
