"""The chain of approval: which levels an alert must pass, and who may answer for each."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from tocsin import cap
from tocsin.alerts import authority
from tocsin.alerts.models import Alert, Decision
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User


@dataclass(frozen=True)
class Level:
    agency: Agency  # Its approvers answer, or those of an agency above it.
    approvers: tuple[str, ...] = ()  # Usernames. When there are any, only they answer.


def required(
    agency: Agency, message: cap.Alert, originals: list[Alert], now: datetime, local: Agency | None = None
) -> list[Level]:
    """`local` answers in place of the agency of a level that has `by_area`."""
    if agency.release == Agency.Release.DIRECT or lead_time_is_short(agency, message, now):
        return []
    # A correction needs the approval of what it corrects, however mild it says things now are.
    severities = [info.severity for m in (message, *(o.message for o in originals)) for info in m.infos]
    levels = [
        Level(local) if local and "by_area" in entry else _level(agency, entry)
        for entry in agency.approvals or [{}]
        if any(s.reaches(entry.get("min_severity")) for s in severities or [cap.Severity.UNKNOWN])
    ]
    # A false alarm does harm by the minute, so one second person is enough to withdraw it.
    return levels[:1] if message.msg_type is cap.MsgType.CANCEL else levels


def for_probation(alert: Alert, now: datetime, *submitter: User) -> list[Level]:
    """What is asked when the chain asks nothing: a second person, if no writer is in good standing."""
    writers = [*alert.writers.all(), *submitter]
    is_alone = writers and all(map(access.measure_on, writers))
    return (
        [Level(alert.agency)] if is_alone and not lead_time_is_short(alert.agency, alert.message, now) else []
    )


def lead_time_is_short(agency: Agency, message: cap.Alert, now: datetime) -> bool:
    """Whether danger comes too soon to wait: an onset within the agency's limit, or Immediate with none."""
    if agency.direct_within_minutes is None or message.msg_type is cap.MsgType.CANCEL:
        return False
    limit = now + timedelta(minutes=agency.direct_within_minutes)
    return any(
        info.onset <= limit if info.onset else info.urgency is cap.Urgency.IMMEDIATE
        for info in message.infos
        if cap.ResponseType.ALL_CLEAR not in info.response_types and info.urgency is not cap.Urgency.PAST
    )


def approvals(alert: Alert) -> list[Decision]:
    return list(alert.decisions.filter(kind=Decision.Kind.APPROVED, void=False).order_by("pk"))


def may_answer(user: User, alert: Alert, level: Level) -> bool:
    """Nobody approves what they wrote or edited, nor the same alert at two levels."""
    if user in _barred(alert) or not access.may(user, Right.APPROVE):
        return False
    if any(user in line for line in asked_so_far(alert, level)):
        return True
    return not level.approvers and access.answers_for(user.agency, level.agency)


def rests_on(user: User, alert: Alert, levels: list[Level]) -> bool:
    """Whether some level could not be answered if the user became one of the alert's writers."""
    return any(lines(alert, level) and not lines(alert, level, user) for level in levels)


def lines(alert: Alert, level: Level, *left_out: User) -> list[list[User]]:
    """Who is asked, in turn: the level's approvers, their alternates, their supervisors. None is empty."""
    seen = {*_barred(alert), *left_out}
    first = _approvers(level, seen)
    found: list[list[User]] = []
    for line in (first, [user.alternate for user in first], [user.supervisor for user in first]):
        able = [u for u in dict.fromkeys(line) if u and u not in seen and access.may(u, Right.APPROVE)]
        able = [user for user in able if authority.oversees(user.agency, alert)]
        seen.update(able)
        found += [able] if able else []
    return found


def asked_so_far(alert: Alert, level: Level) -> list[list[User]]:
    """Each line is asked once and then reminded, before the next has its turn."""
    return lines(alert, level)[: max(alert.times_asked - 1, 0) // (alert.agency.reminders + 1) + 1]


def approvers_by_level(agency: Agency) -> list[list[User]]:
    """Who would be asked first, at each level that one of the agency's alerts may need."""
    entries = [] if agency.release == Agency.Release.DIRECT else agency.approvals or [{}]
    return [_approvers(_level(agency, entry), set()) for entry in entries]


def _level(agency: Agency, entry: dict[str, Any]) -> Level:
    return Level(_named(agency, entry.get("agency")), tuple(entry.get("approvers", ())))


def _approvers(level: Level, barred: set[User]) -> list[User]:
    if level.approvers:
        return list(User.objects.filter(username__in=level.approvers).order_by("pk"))
    for agency in level.agency.chain():
        able = [user for user in agency.users.order_by("pk") if access.may(user, Right.APPROVE)]
        if set(able) - barred:
            stand_ins = {pk for user in able for pk in (user.alternate_id, user.supervisor_id)}
            principals = [user for user in able if user.pk not in stand_ins]
            return principals if set(principals) - barred else able
    return []


def _barred(alert: Alert) -> set[User]:
    if alert._state.adding:
        return set()
    return {*alert.writers.all(), *(decision.user for decision in approvals(alert))}


def _named(agency: Agency, code: str | None) -> Agency:
    return Agency.objects.filter(code__iexact=code).first() or agency if code else agency
