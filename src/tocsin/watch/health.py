"""How each source stands, and the alarms that follow from it."""

from datetime import timedelta
from typing import NamedTuple

from django.db.models import Q, TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts import alarms
from tocsin.errors import Problem
from tocsin.watch import items, kinds, sources
from tocsin.watch.models import Source

FAILURES_FOR_ALARM = 3
# Long enough for a link that is merely late, or a poll that is still under way.
GRACE = timedelta(minutes=3)


class Condition(TextChoices):
    OFF = "off", _("Turned off")
    WAITING = "waiting", _("Not heard yet")
    WORKING = "working", _("Working")
    FAILING = "failing", _("Failing")
    SILENT = "silent", _("Silent")
    PATCHY = "patchy", _("Items unread")
    ADRIFT = "adrift", _("Clock is wrong")
    UNATTENDED = "unattended", _("Not being polled")


_ALARMS = {
    Condition.FAILING: "The source {} cannot be read",
    Condition.SILENT: "The source {} has fallen silent",
    Condition.PATCHY: "The source {} has new items that cannot be read",
    Condition.ADRIFT: "The hub's clock disagrees with {}",
}


class Standing(NamedTuple):
    source: Source
    condition: Condition
    cause: str = ""

    @property
    def is_bad(self) -> bool:
        return self.condition in (*_ALARMS, Condition.UNATTENDED)


def standing(source: Source) -> Standing:
    if not source.enabled:
        return Standing(source, Condition.OFF)
    try:
        return Standing(source, *_judge(source, sources.keys_of(source)))
    except Problem as problem:
        return Standing(source, Condition.FAILING, str(problem))


def review(source: Source) -> None:
    found, key = standing(source), source.alarm_key
    if 0 < source.failures < FAILURES_FOR_ALARM and source.enabled:
        return  # Too early to say either way.
    if found.condition in _ALARMS:
        alarms.sound(key, _ALARMS[found.condition].format(source), found.cause)
    elif found.condition in (Condition.WORKING, Condition.OFF):
        alarms.clear(key, "" if source.enabled else "It was turned off.")


def review_all() -> None:
    for source in Source.objects.all():
        review(source)


def _judge(source: Source, keys: kinds.Keys) -> tuple[Condition, str]:
    now = timezone.now()
    if source.failures:
        return Condition.FAILING, source.remark
    if source.kind != "sensor" and not source.owner and (source.due_at or source.changed_at) < now - GRACE:
        return Condition.UNATTENDED, "No worker is running."
    if isinstance(keys, kinds.Clock) and (ahead := source.cursor.get("ahead")) is not None:
        reading = f"The hub's clock is {abs(ahead):,.1f} s {'ahead' if ahead > 0 else 'behind'}."
        return Condition.ADRIFT if abs(ahead) > keys.max_drift_seconds else Condition.WORKING, reading
    minutes = keys.silent_minutes if isinstance(keys, kinds.Watched) else 0
    if minutes and source.changed_at < now - timedelta(minutes=minutes):
        return Condition.SILENT, f"Nothing new has come for over {minutes} min."
    recent = source.items.filter(is_old=False, seen_at__range=(now - items.FRESH, now - GRACE))
    if unread := recent.filter(Q(is_faulty=True) | Q(is_pending=True)).defer("xml").last():
        return Condition.PATCHY, unread.report.fault or "One could not be acted on. The log says why."
    return Condition.WORKING if source.read_at else Condition.WAITING, ""
