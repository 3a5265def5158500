"""Raising the alarm over devices whose heartbeats have stopped."""

from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from tocsin.alerts import alarms
from tocsin.audit import log
from tocsin.delivery import health
from tocsin.delivery.models import Device
from tocsin.directory import channels
from tocsin.directory.models import Channel

_KEY = "devices:"
# A power cut silences hundreds, and must not bring the officers a text for each.
_MOST_NAMED = 5


def review() -> None:
    standing = set(alarms.standing().filter(key__startswith=_KEY).values_list("key", flat=True))
    still: set[str] = set()
    for row in Channel.objects.filter(enabled=True, pk__in=Device.objects.values("channel")):
        if health.is_in_doubt(row.pk):  # Nobody can be heard, and the link has an alarm of its own.
            still |= {key for key in standing if key.startswith(f"{_KEY}{row.pk}:")}
        else:
            still |= _sound_for(row, standing)
    for key in standing - still:
        alarms.clear(key)


@transaction.atomic
def forget(device: Device, *, actor: str) -> None:
    """For one that has been taken out of service. Its next heartbeat brings it back."""
    log.record(actor, "device.forgotten", device.name, device.channel.name)
    device.delete()


def _sound_for(row: Channel, standing: set[str]) -> set[str]:
    """Returns the keys of the alarms that are to stand."""
    channel = channels.usable(row)
    minutes: int = getattr(channel.settings, "silent_minutes", 0) if channel else 0
    if not minutes:
        return set()
    silent = row.devices.filter(heard_at__lt=timezone.now() - timedelta(minutes=minutes))
    names = {f"{_KEY}{row.pk}:{name}": name for name in silent.values_list("name", flat=True)}
    detail = f"No heartbeat has come on the channel {row.name} for {minutes} minutes."
    if len(names) > _MOST_NAMED:
        alarms.sound(many := f"{_KEY}{row.pk}:", f"{len(names)} devices are silent", detail)
        return {many, *standing.intersection(names)}
    for key, name in names.items():
        alarms.sound(key, f"The device {name} is silent", detail)
    return set(names)
