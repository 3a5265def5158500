"""Beginning and ending check-ins, by the clock or at an officer's word."""

from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import news, notices, on_call
from tocsin.audit import log
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem
from tocsin.field import asking, judging, roll
from tocsin.field.models import CheckIn, Result, Routine, Verdict

_HUB = "hub"
# Later than this, a scheduled one waits for its hour on the next day, lest it wake people at night.
_LATE_BY_AT_MOST = timedelta(hours=3)


def latest() -> QuerySet[Result]:
    """For each village, responder and device, what the last ended check-in to try it found."""
    tried = Result.objects.filter(check_in__is_open=False).exclude(verdict=Verdict.UNCHECKED)
    return Result.objects.filter(pk__in=tried.values("key").annotate(last=Max("pk")).values("last"))


@transaction.atomic
def schedule(user: User, *, next_at: datetime | None, every_days: int, answer_hours: int) -> None:
    if answer_hours > every_days * 24:
        raise Problem(_("One check-in must end before the next begins."))
    if next_at and next_at < timezone.now():
        raise Problem(_("That time has passed. Choose one that is still to come."))
    Routine(pk=1, next_at=next_at, every_days=every_days, answer_hours=answer_hours).save()
    pace = f"every {every_days} days from {next_at.isoformat()}" if next_at else "none"
    log.record(user.actor, "check_in.scheduled", "check-ins", pace)


def begin(user: User | None, *, only_unready: bool = False) -> CheckIn:
    """With no user, it is the scheduled one."""
    ready = latest().filter(verdict=Verdict.READY).values_list("key", flat=True) if only_unready else ()
    entries = roll.entries(leaving_out=set(ready))  # Slow, so it is done before the write lock is taken.
    if not entries:
        raise Problem(_("There is no village, responder or device to check."))
    with transaction.atomic():
        facts = {
            "begun_by": str(user or ""),
            "ends_at": timezone.now() + timedelta(hours=Routine.get().answer_hours),
        }
        check_in, is_new = CheckIn.objects.get_or_create(is_open=True, defaults=facts)
        if not is_new:
            raise Problem(_("A check-in is under way. Wait for it, or end it first."))
        roll.store(check_in, entries)
        judging.catch_up(check_in)
        log.record(user.actor if user else _HUB, "check_in.begun", f"check-in:{check_in.pk}")
    return check_in


@transaction.atomic
def end(check_in: CheckIn, user: User | None = None) -> None:
    now = timezone.now()
    if not CheckIn.objects.filter(pk=check_in.pk, is_open=True).update(is_open=False):
        return
    check_in.is_open, check_in.ends_at = False, min(check_in.ends_at, now)
    check_in.save()
    asking.give_up(check_in)
    judging.catch_up(check_in)
    counts = Counter(check_in.results.values_list("verdict", flat=True))
    summary = ", ".join(f"{counts[one]:,} {one.label.lower()}" for one in Verdict if counts[one])
    log.record(user.actor if user else _HUB, "check_in.ended", f"check-in:{check_in.pk}", summary)
    if user is None:
        told = news.wanted_at(on_call.addresses())
        notices.send(told, "Check-in ended", f"{summary}. {Hub.get().url}{check_in.console_path}")


def go_round() -> None:
    if asking.is_warning_on_its_way():
        return
    check_in = CheckIn.objects.filter(is_open=True).first()
    if check_in is None:
        _begin_if_due()
        return
    judging.catch_up(check_in)
    if check_in.ends_at <= timezone.now() or not check_in.results.exclude(verdict=Verdict.READY).exists():
        end(check_in)
    else:
        asking.ask_some(check_in)


def _begin_if_due() -> None:
    routine, now = Routine.get(), timezone.localtime(timezone=Hub.get().zone)
    if routine.next_at is None or routine.next_at > now:
        return
    # Counted on the hub's wall clock. A hub that was down does not make up for those that it missed.
    due, every = routine.next_at.astimezone(now.tzinfo), timedelta(days=routine.every_days)
    if (now - due) % timedelta(days=1) > _LATE_BY_AT_MOST:
        return
    following = due + every * ((now - due) // every + 1)
    with suppress(Problem):
        begin(None)
    Routine.objects.filter(next_at=routine.next_at).update(next_at=following)
