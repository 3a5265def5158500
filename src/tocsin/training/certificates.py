"""Recording that someone passed their training or a refresher."""

from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory.models import Hub, User
from tocsin.directory.users import BadDetail
from tocsin.training import supervision
from tocsin.training.models import Certificate

MOST_YEARS = 5


def today() -> date:
    return timezone.localdate(timezone=Hub.get().zone)


def last_day(passed_on: date, given: date | None) -> date:
    """A certificate is valid for a year, unless a last day is given."""
    if passed_on > today():
        raise BadDetail("passed_on", _("That day has not come yet."))
    valid_until = given or _years_after(passed_on, 1)
    if not passed_on < valid_until <= _years_after(passed_on, MOST_YEARS):
        raise BadDetail("valid_until", _("Choose a day in the %d years after it was passed.") % MOST_YEARS)
    return valid_until


@transaction.atomic
def record(
    user: User, *, kind: str, passed_on: date, valid_until: date | None = None, course: str = "", by: User
) -> Certificate:
    supervision.demand(by, user)
    valid_until = last_day(passed_on, valid_until)
    certificate, is_new = user.certificates.get_or_create(
        kind=kind, course=course, passed_on=passed_on, valid_until=valid_until, defaults={"recorded_by": by}
    )
    if is_new:
        log.record(by.actor, "certificate.recorded", user.actor, _described(certificate))
    return certificate


@transaction.atomic
def strike(certificate: Certificate, *, by: User) -> None:
    """For one that was entered by mistake. The audit log keeps what it said."""
    supervision.demand(by, certificate.user)
    log.record(by.actor, "certificate.struck", certificate.user.actor, _described(certificate))
    certificate.delete()


def _years_after(day: date, years: int) -> date:
    is_leap_day = (day.month, day.day) == (2, 29)
    return day.replace(year=day.year + years, day=28 if is_leap_day else day.day)


def _described(one: Certificate) -> str:
    return f"{one.kind}, passed {one.passed_on}, valid until {one.valid_until}. {one.course}".strip()
