"""The hub's own row."""

from django.db import transaction

from tocsin.audit import log
from tocsin.directory import profile_places
from tocsin.directory.models import Hub


@transaction.atomic
def initialise(profile: str | None = None, *, actor: str) -> Hub:
    """Makes the row if it is missing. An existing hub keeps its profile unless another is named."""
    hub, created = Hub.objects.get_or_create(pk=1)
    if created or profile not in (None, hub.profile_name):
        hub.profile_name = profile or hub.profile_name
        if created and hub.profile.timezone:
            hub.timezone = hub.profile.timezone.key
        hub.save()
        log.record(actor, "hub.created" if created else "hub.changed", "hub", f"profile = {hub.profile_name}")
        profile_places.add(hub.profile, actor=actor)
    return hub
