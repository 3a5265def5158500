"""Those who have confirmed an address, and what they chose."""

import re
import secrets
from dataclasses import dataclass
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from tocsin.audit import log
from tocsin.channels.base import Medium
from tocsin.directory import channels, stops
from tocsin.directory.models import Area, Channel, Hub, Recipient
from tocsin.signup import letters, offer
from tocsin.signup.models import Subscriber
from tocsin.signup.offer import Refusal

ACTOR = "sign-up"
MOST_PLACES = 20
_TOKEN = re.compile(r"([0-9]{1,18})-[0-9a-f]+")
_WELCOME_LIFE = timedelta(hours=6)


@dataclass(frozen=True)
class Choices:
    language: str
    places: list[int]
    everywhere: bool

    def __post_init__(self) -> None:
        if len(self.places) > MOST_PLACES or not (self.places or self.everywhere):
            raise Refusal("bad_places")


def can_come_back(hub: Hub) -> bool:
    """Turning sign-up off must not lock in those who have joined."""
    return offer.is_open(hub) or Subscriber.objects.exists()


def by_token(token: str) -> Subscriber | None:
    parts = _TOKEN.fullmatch(token)
    found = Subscriber.objects.select_related("recipient").filter(pk=parts[1]).first() if parts else None
    return found if found and secrets.compare_digest(_token(found), token) else None


def path_of(subscriber: Subscriber) -> str:
    return f"/me/{_token(subscriber)}"


def _token(subscriber: Subscriber) -> str:
    """Bound to the address, since after a backup is restored their number is given to someone else."""
    return f"{subscriber.pk}-{stops.digest(f'own page {subscriber.pk} {subscriber.address}')[:20]}"


def addresses_of(subscriber: Subscriber) -> list[str]:
    """The one they confirmed, and their browsers: a subscription may since have been renewed or added."""
    browsers = subscriber.recipient.addresses.filter(medium=Medium.PUSH) if subscriber.recipient else ()
    return list(dict.fromkeys([subscriber.address, *(row.value for row in browsers)]))


def listed_at(address: str) -> QuerySet[Recipient]:
    """The recipients that the centre itself has given this address."""
    own = Subscriber.objects.exclude(recipient=None).values("recipient")
    return Recipient.objects.filter(addresses__value=address).exclude(pk__in=own).distinct()


def choices_of(subscriber: Subscriber) -> tuple[list[int], bool]:
    recipient = subscriber.recipient
    return (
        (list(recipient.areas.values_list("pk", flat=True)), recipient.everywhere)
        if recipient
        else ([], False)
    )


@transaction.atomic
def admit(medium: str, address: str, choices: Choices | None) -> Subscriber:
    """For someone who has just given their code."""
    renewed = Subscriber.objects.filter(medium=medium, recipient__addresses__value=address).first()
    subscriber = renewed or Subscriber.objects.get_or_create(address=address, defaults={"medium": medium})[0]
    subscriber.confirmed_at = timezone.now()
    subscriber.save(update_fields=["confirmed_at"])
    if choices and offer.is_open(hub := Hub.get()):
        choose(subscriber, choices)
        start(addresses_of(subscriber))
        keys = ["welcome_message", *(["stop_hint"] if medium == Medium.SMS and _hears_replies() else [])]
        letters.send(
            medium, address, choices.language, keys, _WELCOME_LIFE, link=hub.url + path_of(subscriber)
        )
    return subscriber


@transaction.atomic
def choose(subscriber: Subscriber, choices: Choices) -> None:
    """They get a recipient of their own, so that they can never change one that the centre listed."""
    is_new = subscriber.recipient is None
    recipient = subscriber.recipient or Recipient(code=f"signup-{secrets.token_hex(6)}")
    recipient.language, recipient.everywhere = choices.language, choices.everywhere
    recipient.save()
    recipient.areas.set(Area.objects.filter(pk__in=choices.places).values_list("pk", flat=True))
    if not recipient.addresses.filter(medium=subscriber.medium).exists():
        recipient.addresses.create(medium=subscriber.medium, value=subscriber.address)
    subscriber.recipient = recipient
    subscriber.save(update_fields=["recipient"])
    log.record(ACTOR, "recipient.created" if is_new else "recipient.changed", f"recipient:{recipient.code}")


@transaction.atomic
def stop(addresses: list[str], *, by_reply: bool = False) -> bool:
    """False if that changes nothing."""
    return _record("recipient.stopped", [one for one in addresses if stops.add(one, by_reply=by_reply)])


@transaction.atomic
def start(addresses: list[str]) -> bool:
    return _record("recipient.started", [one for one in addresses if stops.lift(one)])


def _record(action: str, addresses: list[str]) -> bool:
    for recipient in Recipient.objects.filter(addresses__value__in=addresses).distinct():
        log.record(ACTOR, action, f"recipient:{recipient.code}")
    return bool(addresses)


def _hears_replies() -> bool:
    usable = filter(None, map(channels.usable, Channel.objects.filter(enabled=True)))
    return any(one.medium is Medium.SMS and (one.can_read_replies or one.can_listen) for one in usable)
