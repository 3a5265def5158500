"""Which alerts the public is shown. Each query here is answered from an index."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from django.db.models import Q
from django.utils import timezone

from tocsin import cap
from tocsin.alerts import corrections
from tocsin.alerts.models import Alert, AlertQuerySet, State
from tocsin.directory.models import Hub
from tocsin.noticeboard import entries, postings
from tocsin.noticeboard.entries import Entry
from tocsin.noticeboard.spots import Spot

_LATELY = timedelta(hours=24)
_MOST_LATELY = 30
_NEVER = datetime(2000, 1, 1, tzinfo=UTC)


def live() -> list[Alert]:
    """Cancels too; the newest first. Asked to sort, the database would walk every alert there has been."""
    alerts = Alert.objects.published().live().select_related("agency").defer("findings")
    return sorted(alerts, key=lambda alert: (alert.released_at, alert.pk), reverse=True)


def in_force() -> list[Alert]:
    return [alert for alert in live() if alert.msg_type != cap.MsgType.CANCEL]


def lately_ended() -> list[Alert]:
    """Without those that live on in a public Update."""
    recent = _ended().filter(changed_at__gt=timezone.now() - _LATELY).order_by("-changed_at")
    alerts = list(recent[:_MOST_LATELY])
    links = Alert.corrects.through.objects.filter(
        to_alert__in=[one for one in alerts if one.state == State.SUPERSEDED]
    )
    continued = {
        link.to_alert_id for link in links.select_related("from_alert") if _is_published(link.from_alert)
    }
    return [alert for alert in alerts if alert.pk not in continued]


def past(count: int, after: Alert | None) -> list[Alert]:
    """The newest first, going on from the given one."""
    alerts = _ended().order_by("-released_at", "-pk")
    if after:
        alerts = alerts.filter(released_at__lte=after.released_at)
        alerts = alerts.exclude(released_at=after.released_at, pk__gte=after.pk)
    return list(alerts[:count])


def last_word_on(alert: Alert) -> Alert | None:
    """The public correction that stands, or stood last."""
    later = filter(_is_published, corrections.successors([alert]))
    corrected = corrections.ENDS_AS.values()
    return max(later, key=lambda one: (one.state not in corrected, one.released_at), default=None)


def changed_at() -> datetime:
    """When an alert last came or went. One may have lapsed without the worker having marked it."""
    published = Alert.objects.published()
    newest = published.order_by("-changed_at").values_list("changed_at", flat=True)[:1]
    lapsed = published.filter(state=State.RELEASED, expires_at__lte=timezone.now())
    return max([*newest, *lapsed.values_list("expires_at", flat=True)], default=_NEVER)


def read(alerts: Iterable[Alert], language: str, hub: Hub, spot: Spot | None = None) -> list[Entry]:
    """In the alerts' order."""
    return [
        entry
        for alert, posting in postings.of(alerts)
        for entry in entries.of(alert, posting, language, hub, spot)
    ]


def gravest_first(found: list[Entry]) -> list[Entry]:
    return sorted(found, key=lambda entry: entry.rank, reverse=True)


def _ended() -> AlertQuerySet:
    is_live = Q(state=State.RELEASED, expires_at__gt=timezone.now())
    alerts = Alert.objects.published().exclude(is_live).exclude(msg_type=cap.MsgType.CANCEL)
    return alerts.select_related("agency").defer("findings")


def _is_published(alert: Alert) -> bool:
    return alert.is_public and alert.released_at is not None
