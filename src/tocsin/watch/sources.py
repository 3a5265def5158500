"""Stored sources: their keys, whose they are, and changing them from the console."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.alerts import alarms, authority
from tocsin.audit import log
from tocsin.delivery import leases
from tocsin.directory import access, agencies, channel_settings, sealing, setup
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User, fold
from tocsin.directory.setup import storing
from tocsin.errors import Problem, did_you_mean
from tocsin.watch import kinds
from tocsin.watch.models import Source


def find(name: str) -> Source:
    known = {fold(source.name): source for source in Source.objects.all()}
    if fold(name) not in known:
        raise Problem(f'There is no source "{name}".{did_you_mean(name, map(str, known.values()))}')
    return known[fold(name)]


def keys_of(source: Source) -> kinds.Keys:
    return kinds.KINDS[source.kind].model_validate_json(sealing.unseal(source.sealed_settings))


def stored(source: Source) -> dict[str, Any]:
    """The keys as they were given; none for a new source, or one sealed with a key that is lost."""
    try:
        return dict(json.loads(sealing.unseal(source.sealed_settings))) if source.sealed_settings else {}
    except Problem:
        return {}


def desk_of(source: Source) -> Agency:
    """The agency whose incidents it opens."""
    if agency := source.agency or _first_agency():
        return agency
    raise Problem("There is no agency to open incidents for. Add one with `tocsin apply`.")


def visible(user: User) -> QuerySet[Source]:
    """A mailbox or a partner's feed may hold what is not public."""
    every = Source.objects.order_by("name")
    if access.may(user, Right.CONFIGURE):
        return every
    overseen = authority.overseen(user.agency)
    return every.filter(Q(agency__in=overseen) | (Q(agency=None) if _first_agency() in overseen else Q()))


@transaction.atomic
def save(source: Source, typed: Mapping[str, Any], *, forget: Collection[str] = (), by: User) -> list[str]:
    """Adds or changes a source. An empty secret keeps the stored one."""
    if source.pk is None:
        setup.refuse_taken("name", source.name, Source.objects.values_list("name", flat=True))
    for key in ("agency", "relay_as"):
        if typed.get(key):
            access.demand(by, Right.CONFIGURE, agencies.find(typed[key]))
    own_keys = channel_settings.keys_of(kinds.KINDS[source.kind])
    keys = channel_settings.merged(own_keys, stored(source), typed, forget)
    common = {"name": source.name, "kind": source.kind, "enabled": source.enabled}
    entry = setup.entry("sources", keys | common | {"agency": typed.get("agency") or None})
    return setup.store(entry, actor=by.actor)


@transaction.atomic
def turn(source: Source, *, on: bool, actor: str) -> None:
    if on and not source.enabled:
        restart(source)
    storing.save(source, {"enabled": on}, f"source:{source.name}", actor)


def obstacles(source: Source) -> list[str]:
    """No poll may be under way, or begin, while its items are deleted."""
    row = Source.objects.filter(pk=source.pk)
    if row.filter(enabled=True).exists():
        return [_("It is turned on. Turn it off first.")]
    return [_("Its last poll has not ended. Try again in a minute.")] if row.filter(leases.held()) else []


@transaction.atomic
def remove(source: Source, *, actor: str) -> None:
    if found := obstacles(source):
        raise Problem(" ".join(found))
    alarms.clear(source.alarm_key, "It was removed.")
    log.record(actor, "source.removed", f"source:{source.name}")
    source.delete()


def restart(source: Source) -> None:
    """Has it polled at once, with a clean record. The caller saves it."""
    source.due_at, source.failures, source.remark, source.changed_at = None, 0, "", timezone.now()


def _first_agency() -> Agency | None:
    return Agency.objects.filter(parent=None).order_by("pk").first()
