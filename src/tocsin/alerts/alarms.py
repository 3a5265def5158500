"""Faults of the hub itself, such as a dead link. Each is told once when it begins and once when it ends."""

import logging

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from tocsin.alerts import notices, on_call
from tocsin.alerts.models import Alarm
from tocsin.audit import log
from tocsin.directory.models import Channel, Hub

logger = logging.getLogger(__name__)

_ACTOR = "hub"


def standing() -> QuerySet[Alarm]:
    return Alarm.objects.filter(cleared_at=None).order_by("raised_at")


def sound(key: str, title: str, detail: str = "", *, avoiding: Channel | None = None) -> None:
    """`key` names what is at fault, as in "channel:sms". Calling again while it stands tells nobody."""
    if standing().filter(key=key, title=title, detail=detail).exists():
        return
    with transaction.atomic():
        if standing().filter(key=key).update(title=title, detail=detail):
            return
        Alarm.objects.create(key=key, title=title, detail=detail)
        log.record(_ACTOR, "alarm.raised", key, title)
        logger.warning("%s. %s", title, detail)
        _tell(f"ALARM, {title}", detail, avoiding)


def clear(key: str, why: str = "") -> None:
    if alarm := standing().filter(key=key).first():
        with transaction.atomic():
            if standing().filter(pk=alarm.pk).update(cleared_at=timezone.now()):
                log.record(_ACTOR, "alarm.cleared", key, alarm.title)
                _tell("Alarm over", f"No longer so: {alarm.title}. {why}", None)


def _tell(subject: str, detail: str, avoiding: Channel | None) -> None:
    notices.send(
        on_call.addresses(), subject, f"{Hub.get().url}/console/ {detail}".strip(), avoiding=avoiding
    )
