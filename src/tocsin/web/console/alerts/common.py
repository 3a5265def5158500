from functools import lru_cache
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority, footprints
from tocsin.alerts.models import Alert
from tocsin.tailoring.kinds import stands_down
from tocsin.web.console import maps
from tocsin.web.console.base import Request


def find(request: Request, pk: UUID) -> Alert:
    """An alert that the user may not see does not exist for them."""
    return get_object_or_404(authority.visible(request.user.agency).select_related("agency"), pk=pk)


def url_of(alert: Alert) -> str:
    return reverse("console:alert", args=[alert.pk])


def practice(alert: Alert) -> str:
    return "" if alert.status == cap.Status.ACTUAL else alert.status


def is_all_clear(alert: Alert) -> bool:
    return alert.msg_type != cap.MsgType.CANCEL and _only_stands_down(alert.pk, alert.version)


@lru_cache(maxsize=1024)
def _only_stands_down(pk: UUID, version: int) -> bool:
    """Remembered for each version, since every dashboard asks of every live alert, every few seconds."""
    message = Alert.objects.get(pk=pk).message
    return bool(message.infos) and all(stands_down(message, info) for info in message.infos)


def ground_of(alert: Alert, **properties: Any) -> list[dict[str, Any]]:
    name = " ".join(filter(None, [practice(alert).upper(), str(alert)]))
    is_clear = is_all_clear(alert)
    return [
        maps.feature(
            ground,
            name=f"{name} ({_('All clear') if is_clear else _(severity.value)})",
            look="drill" if practice(alert) else "clear" if is_clear else severity.lower(),
            **properties,
        )
        for severity, ground in footprints.by_severity(alert).items()
        if not ground.is_empty
    ]
