"""Where a user stands with their training. Nothing here stops anyone from warning."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from django.utils import timezone

from tocsin.directory import access
from tocsin.directory.models import Hub, Role, User
from tocsin.training import certificates, rules
from tocsin.training.models import Certificate, Practice, Rules, Sanction, Trainee

WARN_DAYS = (60, 30, 7)  # Before a certificate lapses.
REMIND_FROM_DAY = 20  # Of a month with no practice.
_PRACTICES_SHOWN = 12
_SENDING = {Role.AUTHOR, Role.APPROVER}
_RETRAINING = (Sanction.Kind.RETRAINING, Sanction.Kind.PROBATION)


def sends(user: User) -> bool:
    """Such users need a certificate and monthly practice."""
    return not _SENDING.isdisjoint(user.roles)


def months(count: int) -> list[date]:
    """The first days of the latest months, this one last."""
    found = [certificates.today().replace(day=1)]
    while len(found) < count:
        found.insert(0, (found[0] - timedelta(days=1)).replace(day=1))
    return found


@dataclass
class Record:
    user: User

    def __post_init__(self) -> None:
        self._zone, self.today = Hub.get().zone, certificates.today()
        self.sends, self.measure = sends(self.user), access.measure_on(self.user)

    @cached_property
    def certificate(self) -> Certificate | None:
        return self.user.certificates.order_by("valid_until", "pk").last()

    @property
    def days_left(self) -> int | None:
        """Below 0 once it has lapsed."""
        return (self.certificate.valid_until - self.today).days if self.certificate else None

    @property
    def has_lapsed(self) -> bool:
        return self.days_left is not None and self.days_left < 0

    @property
    def lapses_soon(self) -> bool:
        return self.days_left is not None and 0 <= self.days_left <= max(WARN_DAYS)

    @cached_property
    def needs_retraining(self) -> bool:
        """From when it is ordered until a certificate of that day or later is recorded."""
        order = self.user.sanctions.filter(kind__in=_RETRAINING).order_by("pk").last()
        return bool(order and not self.user.certificates.filter(passed_on__gte=self._day(order.at)).exists())

    @cached_property
    def unsigned(self) -> Rules | None:
        latest = rules.in_force()
        return latest if latest and not latest.signatures.filter(user=self.user).exists() else None

    @cached_property
    def practice_days(self) -> list[date]:
        done = self.user.practices.exclude(released_at=None).order_by("released_at")
        return [self._day(at) for at in done.values_list("released_at", flat=True) if at]

    @cached_property
    def latest_practices(self) -> list[Practice]:
        return list(self.user.practices.filter(written=True).order_by("-began_at")[:_PRACTICES_SHOWN])

    def practised_in(self, month: date) -> bool:
        return any(day.replace(day=1) == month for day in self.practice_days)

    def owes(self, month: date) -> bool:
        return self.sends and self._since < month and not self.practised_in(month)

    @property
    def has_practised(self) -> bool:
        return self.practised_in(self.today.replace(day=1))

    @property
    def practice_is_due(self) -> bool:
        """Late in a month without any, or at any time after a month was missed."""
        last_month, this_month = months(2)
        return self.owes(this_month) and (self.today.day >= REMIND_FROM_DAY or self.owes(last_month))

    @property
    def year(self) -> list[dict[str, object]]:
        *past, present = months(12)
        return [
            {"month": month, "done": self.practised_in(month), "missed": month in past and self.owes(month)}
            for month in (*past, present)
        ]

    @cached_property
    def _since(self) -> date:
        trainee = Trainee.objects.filter(user=self.user).first()
        return self._day(trainee.since) if trainee else self.today

    def _day(self, moment: datetime) -> date:
        return timezone.localdate(moment, self._zone)
