"""Which summaries a report is about, among those that an agency may see."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from tocsin.alerts import authority
from tocsin.directory.models import Agency, User
from tocsin.reports.models import Carriage, Reach, Summary


def visible(agency: Agency) -> QuerySet[Summary]:
    """Another agency's alert may be public, but how it was handled and what came of it are not."""
    return Summary.objects.filter(agency__in=authority.overseen(agency))


@dataclass(frozen=True)
class Selection:
    viewer: Agency
    since: date
    until: date
    practice: bool = False  # Exercises and tests, which are never mixed with real alerts.
    hazard: str = ""
    area: int | None = None
    agency: Agency | None = None
    user: User | None = None
    channel: str = ""

    def summaries(self) -> QuerySet[Summary]:
        days = (self.since.isoformat(), self.until.isoformat())
        found = visible(self.viewer).filter(is_real=not self.practice, day__range=days)
        if self.hazard:
            found = found.filter(hazard=self.hazard)
        if self.area:
            found = found.filter(Exists(Reach.objects.filter(summary=OuterRef("pk"), area=self.area)))
        if self.agency:
            found = found.filter(agency__in=self.agency.with_those_below())
        if self.user:
            wrote, approved = (
                Q(pk__in=link.through.objects.filter(user=self.user).values("summary"))
                for link in (Summary.writers, Summary.approvers)
            )
            found = found.filter(wrote | approved)
        if self.channel:
            found = found.filter(
                Exists(Carriage.objects.filter(summary=OuterRef("pk"), channel=self.channel))
            )
        return found
