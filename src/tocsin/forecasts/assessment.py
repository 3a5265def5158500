"""What a forecast means for each area, by the officer's thresholds and at a given moment."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from tocsin import cap
from tocsin.alerts.places import Directory
from tocsin.forecasts.models import Upload
from tocsin.forecasts.placing import Atlas, Placement
from tocsin.forecasts.points import Point
from tocsin.profiles.hazards import Forecast

USUAL_KM = 20


@dataclass(frozen=True)
class Choices:
    thresholds: Forecast
    within_km: float = USUAL_KM
    depth: int | None = None  # Of the areas to warn, counted from the top. None means the smallest.
    unmeasured: cap.Severity | None = None  # For an area that has a time and no magnitude.
    left_out: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Outlook:
    """One area's worst magnitude and earliest time."""

    area: int
    name: str
    within: str
    points: int
    magnitude: float | None
    time: datetime | None
    time_left: timedelta | None
    severity: cap.Severity | None  # None short of every threshold.
    urgency: cap.Urgency
    is_left_out: bool

    @property
    def is_warned(self) -> bool:
        return self.severity is not None and not self.is_left_out

    @property
    def is_below(self) -> bool:
        """Having no figure is not the same as having a low one."""
        return self.severity is None and self.magnitude is not None


class Assessment:
    def __init__(self, upload: Upload, choices: Choices, now: datetime) -> None:
        self.upload, self.choices, self.now = upload, choices, now
        self.atlas = Atlas()
        self.placement: Placement = self.atlas.place(
            upload.points, upload.agency, within_km=choices.within_km, depth=choices.depth
        )
        self.directory = Directory(self.placement.by_area)
        outlooks = [self._outlook(area, points) for area, points in self.placement.by_area.items()]
        self.outlooks = sorted(outlooks, key=self._gravest_first)
        self.warned = [outlook for outlook in self.outlooks if outlook.is_warned]

    @property
    def unmeasured(self) -> list[Outlook]:
        return [outlook for outlook in self.outlooks if outlook.magnitude is None]

    @property
    def has_passed(self) -> bool:
        """Whether every time has gone by, as with yesterday's file or the wrong time zone."""
        times = [point.time for point in self.upload.points if point.time]
        return bool(times) and max(times) < self.now

    def _outlook(self, area: int, points: list[Point]) -> Outlook:
        worse, rules = self.upload.measures.magnitude.worse or "higher", self.choices.thresholds
        figures = [point.magnitude for point in points if point.magnitude is not None]
        magnitude = (max if worse == "higher" else min)(figures, default=None)
        time = min((point.time for point in points if point.time), default=None)
        left, place = time - self.now if time else None, self.directory.place(area)
        return Outlook(
            area=area,
            name=place.name,
            within=place.within,
            points=len(points),
            magnitude=magnitude,
            time=time,
            time_left=left,
            severity=self.choices.unmeasured if magnitude is None else rules.severity_of(magnitude, worse),
            urgency=cap.Urgency.UNKNOWN if left is None else rules.urgency_of(left.total_seconds() / 60),
            is_left_out=area in self.choices.left_out,
        )

    def _gravest_first(self, outlook: Outlook) -> tuple[int, datetime, str]:
        """Neither the clock nor leaving an area out changes the order, so no row moves under the pointer."""
        first_time = outlook.time or self.upload.uploaded_at
        return -(outlook.severity.rank if outlook.severity else 0), first_time, outlook.name
