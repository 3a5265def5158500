"""Writing to the log and checking it."""

from django.db import transaction
from django.utils import timezone

from tocsin.audit.models import Entry
from tocsin.database.text import storable


@transaction.atomic
def record(actor: str, action: str, subject: str = "", detail: str = "") -> None:
    """Call it inside the transaction of the act, so that both commit or neither does."""
    last = newest()
    entry = Entry(
        number=last.number + 1 if last else 1,
        at=timezone.now(),
        actor=storable(actor),
        action=action,
        subject=storable(subject),
        detail=storable(detail),
    )
    entry.digest = entry.digest_after(last.digest if last else "")
    entry.save(force_insert=True)


def record_once(actor: str, action: str, subject: str) -> None:
    """For an act that repeats by itself, as saving a draft does: one entry stands for an unbroken run."""
    last = Entry.objects.filter(subject=subject).order_by("number").last()
    if last is None or (last.actor, last.action) != (actor, action):
        record(actor, action, subject)


def newest() -> Entry | None:
    """Its digest vouches for every entry so far, if it is kept where the hub's keepers cannot change it."""
    return Entry.objects.order_by("number").last()


def first_broken() -> Entry | None:
    previous = ""
    for entry in Entry.objects.order_by("number").iterator():
        if entry.digest != entry.digest_after(previous):
            return entry
        previous = entry.digest
    return None
