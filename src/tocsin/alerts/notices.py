"""Calling the officers when an alert needs a person."""

import logging
from datetime import timedelta

from django.utils import timezone

from tocsin.alerts.models import Alert, Notice

logger = logging.getLogger(__name__)

HELD = "Alert HELD, nobody has been warned"
WAITING = "Alert waits for approval"
PARTLY_SENT = "Alert misses some of those it is meant for"

_WORTH_TELLING_FOR = timedelta(hours=24)


def tell_officers(alert: Alert, subject: str, detail: str = "") -> None:
    """Tells the agency's officers or, when it has none, those of the nearest agency above it."""
    officers: list[str] = next((agency.officers for agency in alert.agency.chain() if agency.officers), [])
    logger.warning("%s: alert %s.%s", subject, alert.pk, "" if officers else " There is no officer to tell.")
    practice = "" if alert.status == "Actual" else f"{alert.status.upper()}. "
    Notice.objects.create(
        alert=alert,
        subject=practice + subject,
        text=f'"{alert}" from {alert.agency}, alert {alert.pk}. {detail}'.strip(),
        addresses=officers,
        expires_at=timezone.now() + _WORTH_TELLING_FOR,
    )
