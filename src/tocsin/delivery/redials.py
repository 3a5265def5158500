"""Ringing again, a few times, those who were busy or did not answer."""

from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from tocsin.alerts.models import Alert
from tocsin.channels.calling import CallSettings
from tocsin.delivery import resending
from tocsin.delivery.models import Delivery, Redial
from tocsin.directory import channels
from tocsin.directory.models import Channel

_MOST_AT_ONCE = 10_000


def note(deliveries: Collection[int]) -> None:
    """A gateway may report one call twice, which earns no further call."""
    if deliveries:
        Redial.objects.bulk_create([Redial(delivery_id=pk) for pk in deliveries], ignore_conflicts=True)
        Redial.objects.filter(pk__in=deliveries, missed_at=None).update(missed_at=timezone.now())


def ring_again() -> None:
    """Notices and reminders are left out, since whatever sent them does its own chasing."""
    if not Redial.objects.exists():
        return
    Redial.objects.exclude(delivery__plan__alert__in=Alert.objects.live(), delivery__reminder=0).delete()
    missed = Redial.objects.exclude(missed_at=None)
    for pk, alert in list(missed.values_list("delivery__channel", "delivery__plan__alert").distinct()):
        channel = channels.usable(Channel.objects.get(pk=pk))
        if channel and isinstance(settings := channel.settings, CallSettings):
            due = missed.filter(
                delivery__channel=pk,
                delivery__plan__alert=alert,
                times__lt=settings.redials,
                missed_at__lte=timezone.now() - timedelta(seconds=settings.redial_seconds),
            )
            with transaction.atomic():
                ids = list(due.values_list("pk", flat=True)[:_MOST_AT_ONCE])
                Redial.objects.filter(pk__in=ids).update(missed_at=None, times=F("times") + 1)
                resending.queue_again(Alert.objects.get(pk=alert), Delivery.objects.filter(pk__in=ids))
