"""Standing links: each is one responder's key to their page, until it is withdrawn."""

import base64
import secrets

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory.models import Hub, Recipient
from tocsin.errors import Problem
from tocsin.field import letters
from tocsin.field.models import Link
from tocsin.tailoring.routes import Routes

_RANDOM_BYTES = 10


def holder(token: str) -> Recipient | None:
    """A link lapses when its holder ceases to be a responder."""
    responders = Recipient.objects.filter(category__responder=True)
    return responders.filter(field_link__token=token.lower()).first() if token.isalnum() else None


def url_of(person: Recipient) -> str:
    """Made when it is first needed. Empty if it was withdrawn."""
    link, _is_new = Link.objects.get_or_create(recipient=person, defaults={"token": _new_token()})
    return f"{Hub.get().url}/f/{link.token}" if link.token else ""


def invitation(person: Recipient) -> str:
    """How to report, with the link unless it was withdrawn."""
    say, url = letters.words(person, Hub.get()), url_of(person)
    return f"{say.how_by_sms} {say.how_by_page} {url}" if url else say.how_by_sms


@transaction.atomic
def send(person: Recipient, *, actor: str) -> None:
    """To each of their numbers and mailboxes. One whose link was withdrawn gets a new one."""
    routes = Routes(None)
    addresses = person.addresses.filter(medium__in=letters.MEDIA)
    ways = [
        (one.value, route) for one in addresses if (route := letters.route_to(routes, one.medium, one.value))
    ]
    if not ways:
        raise Problem(_("%s has no number or mailbox that a channel can write to.") % person)
    Link.objects.filter(recipient=person, token=None).delete()
    hub = Hub.get()
    for address, route in ways:
        subject = letters.words(person, hub).title
        letters.send(person, address, route, subject, f"{hub.name}: {invitation(person)}")
    log.record(actor, "link.sent", f"recipient:{person.code}")


@transaction.atomic
def withdraw(person: Recipient, *, actor: str) -> None:
    Link.objects.update_or_create(recipient=person, defaults={"token": None, "changed_at": timezone.now()})
    log.record(actor, "link.withdrawn", f"recipient:{person.code}")


def _new_token() -> str:
    """In one letter case, so that it can be read out or typed."""
    return base64.b32encode(secrets.token_bytes(_RANDOM_BYTES)).decode().lower()
