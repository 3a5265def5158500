"""Telling users, and those who supervise them, of what is falling due. Each thing is said once."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.training import records, responders, supervision
from tocsin.training.models import Reminder, Trainee
from tocsin.training.records import Record

# A phone that wakes its owner for paperwork gets silenced, and then misses a warning.
_HOURS = range(9, 17)
_SUPERVISORS_FROM_DAYS = 30


class Due(NamedTuple):
    key: str
    to_user: str
    to_supervisors: str = ""


def send() -> None:
    users = [user for user in User.objects.select_related("agency").order_by("name") if access.roles(user)]
    _enrol([user for user in users if records.sends(user)])
    if timezone.localtime(timezone=Hub.get().zone).hour not in _HOURS:
        return
    # Worked out first, so that the write lock, which warnings need, is held only to note them.
    told = set(Reminder.objects.values_list("user", "key"))
    news = {user: [due for due in _due(Record(user)) if (user.pk, due.key) not in told] for user in users}
    digests: dict[User, list[str]] = defaultdict(list)
    for user, dues in news.items():
        if lines := [f"{user}: {due.to_supervisors}." for due in dues if due.to_supervisors]:
            for supervisor in supervision.supervisors_of(user):
                digests[supervisor] += lines
    with transaction.atomic():
        for user, dues in news.items():
            Reminder.objects.bulk_create(Reminder(user=user, key=due.key) for due in dues)
            if dues:
                _tell(user, "Your training needs attention", "", [due.to_user for due in dues])
        for supervisor, lines in digests.items():
            _tell(supervisor, "Your staff's training needs attention", "staff/", lines)
    _tell_of_responders([user for user in users if responders.may_keep(user)])


def _tell_of_responders(keepers: list[User]) -> None:
    """Once a month, the coordinators, else the administrators. Those never certified do not count."""
    lapsed, ending = responders.due()
    if not lapsed + ending:
        return
    text = f"Lapsed: {lapsed:,}. Ending within {max(records.WARN_DAYS)} days: {ending:,}."
    key = f"responders {records.months(1)[0]}"
    for user in [one for one in keepers if access.may(one, Right.GRANT)] or keepers:
        with transaction.atomic():
            if Reminder.objects.get_or_create(user=user, key=key)[1]:
                _tell(user, "Responders need a refresher", "responders/", [text])


def _enrol(senders: list[User]) -> None:
    Trainee.objects.exclude(user__in=senders).delete()
    Trainee.objects.bulk_create([Trainee(user=user) for user in senders], ignore_conflicts=True)


def _tell(user: User, subject: str, path: str, lines: list[str]) -> None:
    supervision.tell([user.email or user.phone], subject, path, " ".join(lines))


def _due(record: Record) -> Iterator[Due]:
    if record.certificate and record.days_left is not None:
        last_day = record.certificate.valid_until
        day = f"{last_day.day} {last_day:%b %Y}"
        if record.has_lapsed:
            yield Due(f"lapsed {last_day}", f"Your certificate lapsed after {day}.", "certificate lapsed")
        elif record.lapses_soon:
            stage = min(days for days in records.WARN_DAYS if record.days_left <= days)
            yield Due(
                f"lapses {last_day} {stage}",
                f"Your certificate ends on {day}. Book a refresher.",
                f"certificate ends on {day}" if stage <= _SUPERVISORS_FROM_DAYS else "",
            )
    last_month, this_month = records.months(2)
    if record.owes(last_month):
        missed = f"no practice in {last_month:%B}"
        yield Due(f"missed {last_month}", f"You logged {missed}.", missed)
    if record.owes(this_month) and record.today.day >= records.REMIND_FROM_DAY:
        yield Due(f"practise {this_month}", f"Your practice for {this_month:%B} is due.")
    if rules := record.unsigned:
        yield Due(f"sign {rules.version} {this_month}", "Read and sign the rules of behaviour.")
