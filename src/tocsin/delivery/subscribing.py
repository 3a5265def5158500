"""Whom a personal link may add a browser for."""

from datetime import timedelta

from django.utils import timezone

from tocsin.delivery.models import Delivery
from tocsin.directory.models import Recipient

# A browser gets all their later warnings, so a link in an old or forwarded message must not add one for ever.
OPEN_FOR = timedelta(days=7)


def subscriber(delivery: Delivery) -> Recipient | None:
    """None once the link is old, or the address that it went to is no longer theirs."""
    alert = delivery.plan.alert
    if alert is None or timezone.now() > (alert.released_at or alert.received_at) + OPEN_FOR:
        return None
    return Recipient.objects.filter(pk=delivery.recipient_id or 0, addresses__value=delivery.address).first()
