"""Sensors, which post CAP with a token that can warn nobody."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from tocsin.audit import log
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.watch import acting, items, kinds, rules, sources
from tocsin.watch.models import Item, Source
from tocsin.watch.reading import alerts
from tocsin.watch.reading.report import digest
from tocsin.watch.whereabouts import Map

MOST_BYTES = 2**20
# A gauge that stays over its mark keeps saying so. After a pause this long, it is a new event.
ONE_EPISODE = timedelta(hours=3)


class Changed(Problem):
    """The same sender, identifier and sent time came before, with other content."""


@transaction.atomic
def new_token(source: Source, *, actor: str) -> str:
    """The earlier token stops working. Only a digest is kept."""
    if source.kind != "sensor":
        raise Problem(f'The source "{source}" is of the kind {source.kind}. Only a sensor has a token.')
    secret = "tocsin_sensor_" + secrets.token_urlsafe(32)
    Source.objects.filter(pk=source.pk).update(token_digest=digest(secret))
    log.record(actor, "token.created", f"source:{source}")
    return secret


def authenticate(secret: str) -> Source | None:
    return Source.objects.filter(kind="sensor", enabled=True, token_digest=digest(secret)).first()


def receive(source: Source, body: bytes) -> tuple[Item, bool]:
    """The item, and whether it is new. It and its incident commit together."""
    report, keys = alerts.read(body, Hub.get().profile), sources.keys_of(source)
    assert isinstance(keys, kinds.Sensor)
    with transaction.atomic():
        Source.objects.filter(pk=source.pk).update(read_at=timezone.now(), changed_at=timezone.now())
        if seen := source.items.filter(key=digest(report.key)).first():
            if seen.content != report.model_dump_json():
                raise Changed("This sender, identifier and sent time came before, with other content.")
            return seen, False
        item = items.keep(source, report)
        message = items.message_of(item)
        item.verdict = rules.why_not(keys, report, message, Map())
        told = [one for one in items.kin(item) if one.incident_id] or _same_episode(item)
        # A test is a heartbeat. The rules decide only whether anyone is woken.
        if report.status in rules.REAL_OR_EXERCISE and (told or not report.is_blank):
            acting.tell_desk(item, message, told, page=not item.verdict)
        item.is_pending = False
        item.save()
    return item, True


def _same_episode(item: Item) -> list[Item]:
    recent = item.source.items.filter(incident__isnull=False, incident__closed_at=None)
    recent = recent.filter(seen_at__gt=timezone.now() - ONE_EPISODE).defer("xml").order_by("-pk")
    same = ("status", "event", "place")
    alike = (
        one
        for one in recent.iterator()
        if all(getattr(one.report, n) == getattr(item.report, n) for n in same)
    )
    return [one] if (one := next(alike, None)) else []
