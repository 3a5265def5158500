from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from django.urls import reverse

from tocsin import cap
from tocsin.alerts import authority, footprints
from tocsin.alerts.models import Alert
from tocsin.web.console import maps
from tocsin.web.console.base import Request


def find(request: Request, pk: UUID) -> Alert:
    """An alert that the user may not see does not exist for them."""
    return get_object_or_404(authority.visible(request.user.agency).select_related("agency"), pk=pk)


def url_of(alert: Alert) -> str:
    return reverse("console:alert", args=[alert.pk])


def practice(alert: Alert) -> str:
    return "" if alert.status == cap.Status.ACTUAL else alert.status


def ground_of(alert: Alert, **properties: object) -> list[dict[str, Any]]:
    footprint = footprints.of(alert)
    look = "drill" if practice(alert) else alert.severity.lower()
    name = " ".join(filter(None, [practice(alert).upper(), str(alert)]))
    return [] if footprint.is_empty else [maps.feature(footprint, name=name, look=look, **properties)]
