"""The browsers in which recipients take warnings by web push. Each is an address of the medium push."""

import hashlib
from typing import TYPE_CHECKING, cast

from django.db import transaction
from django.db.models import QuerySet

from tocsin.audit import log
from tocsin.channels.base import Medium, TryAgain
from tocsin.channels.push.subscription import Subscription
from tocsin.directory import channels
from tocsin.directory.models import Address, Channel, Recipient
from tocsin.errors import Problem

if TYPE_CHECKING:
    from tocsin.channels.push.channel import Push

MOST_EACH = 10


def public_key() -> str:
    """What a browser subscribes with. Empty when the hub cannot push."""
    try:
        return _channel().identity.public_key
    except (Problem, TryAgain):
        return ""


def of(recipient: Recipient) -> QuerySet[Address]:
    return recipient.addresses.filter(medium=Medium.PUSH).order_by("pk")


def fingerprints(recipient: Recipient) -> list[str]:
    """By these a page can tell whether its own browser is one of theirs, and learns nothing of the others."""
    endpoints = (Subscription.from_address(row.value).endpoint for row in of(recipient))
    return [hashlib.sha256(endpoint.encode()).hexdigest() for endpoint in endpoints]


def admit(subscription: Subscription) -> None:
    """Raises a Problem for one that could never be sent to."""
    _channel().admit(subscription)


@transaction.atomic
def subscribe(recipient: Recipient, subscription: Subscription, *, actor: str) -> None:
    """Subscribing again changes nothing."""
    admit(subscription)
    if of(recipient).filter(value=subscription.address).exists():
        return
    if of(recipient).count() >= MOST_EACH:
        raise Problem(f"A recipient can have at most {MOST_EACH} browsers. Stop the warnings in one of them.")
    Address.objects.get_or_create(recipient=recipient, medium=Medium.PUSH, value=subscription.address)
    log.record(actor, "recipient.changed", f"recipient:{recipient.code}", "push: a browser added")


@transaction.atomic
def replace(old: Subscription, new: Subscription | None, *, actor: str) -> None:
    """For everyone who shares the browser. Knowing the old subscription's secret shows that it is asking."""
    for row in Address.objects.filter(medium=Medium.PUSH, value=old.address).select_related("recipient"):
        row.delete()
        log.record(actor, "recipient.changed", f"recipient:{row.recipient.code}", "push: a browser removed")
        if new:
            subscribe(row.recipient, new, actor=actor)


@transaction.atomic
def forget(recipient: Recipient, *, actor: str) -> None:
    if of(recipient).delete()[0]:
        log.record(actor, "recipient.changed", f"recipient:{recipient.code}", "push: all browsers removed")


def _channel() -> "Push":
    row = Channel.objects.filter(kind="push", enabled=True).order_by("pk").first()
    if row is None:
        raise Problem("This hub sends no push messages.")
    return cast("Push", channels.load(row))
