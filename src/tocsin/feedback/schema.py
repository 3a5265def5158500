"""A partner's report, as it is posted."""

from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, StringConstraints, model_validator

MOST_TOWERS = 100_000
MOST_AIRINGS = 2000

_ONE_LINE = r"^[^\x00-\x1f\x7f]*$"
Count = Annotated[int, Field(ge=0, le=2_000_000_000)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200, pattern=_ONE_LINE)]
Identifier = Annotated[str, StringConstraints(min_length=1, max_length=1000, pattern=_ONE_LINE)]
Time = Annotated[
    AwareDatetime, Field(gt=datetime(2000, 1, 1, tzinfo=UTC), lt=datetime(3000, 1, 1, tzinfo=UTC))
]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True)


class _Period(_Strict):
    started: Time
    ended: Time | None = Field(default=None, description="Absent while it is still going on.")

    @model_validator(mode="after")
    def _runs_forwards(self) -> Self:
        if self.ended and self.ended < self.started:
            raise ValueError("ended is before started")
        return self


class Sms(_Period):
    subscribers: Count = Field(description="Those found in the alert's area.")
    delivered: Count = 0
    failed: Count = 0
    cells: Count | None = None

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        if self.delivered + self.failed > self.subscribers:
            raise ValueError("delivered and failed add up to more than subscribers: count people, not parts")
        return self


class CellBroadcast(_Period):
    cells: Count | None = None


class Tower(_Strict):
    id: Name
    lat: float = Field(ge=-90, le=90)
    lon: float = Field(ge=-180, le=180)
    subscribers: Count | None = None


class Airing(_Period):
    station: Name = Field(min_length=1)
    medium: Literal["radio", "television", "display", "other"] = "other"
    language: Name = ""
    area: Name = Field(default="", description="A code or exact name; the report's own if absent.")
    audience: Count | None = Field(default=None, description="The broadcaster's estimate.")


class Summary(_Strict):
    """A report without its towers."""

    identifier: Identifier = Field(description="The alert's CAP identifier.")
    sender: Identifier | None = Field(default=None, description="Needed only if alerts share an identifier.")
    sent: Time | None = Field(default=None, description="Needed only if alerts share an identifier.")
    name: Name = Field(default="", description="What the partner calls itself.")
    part: Name = Field(default="", description="A report replaces the last with the same part and area.")
    area: Name = Field(default="", description="A code or exact name, if all the figures are for one area.")
    sms: Sms | None = None
    cell_broadcast: CellBroadcast | None = None
    airings: list[Airing] = Field(default=[], max_length=MOST_AIRINGS)


class Feedback(Summary):
    towers: list[Tower] = Field(default=[], max_length=MOST_TOWERS)

    @model_validator(mode="after")
    def _tells_something(self) -> Self:
        if not (self.sms or self.cell_broadcast or self.towers or self.airings):
            raise ValueError("give at least one of sms, cell_broadcast, towers and airings")
        return self
