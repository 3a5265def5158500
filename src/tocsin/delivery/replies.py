"""What people write back. It is stored first, and then offered to the parts that may know what it means.

A part lists its handlers in `reply_handlers.py`, as `HANDLERS`. Each is given an `Incoming`, and returns
whether it has dealt with it. It runs in a transaction, in the web server or the sender, and must be quick.
"""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import cache

from django.db import transaction
from django.utils import timezone

from tocsin.channels.base import Reply
from tocsin.delivery import links, outside, parts
from tocsin.delivery.models import Incoming
from tocsin.directory import addresses, channels
from tocsin.directory.models import Channel, Hub

logger = logging.getLogger(__name__)

_OFFERED_FOR = timedelta(hours=1)
_KEPT_FOR = timedelta(days=90)  # They hold people's numbers and words.


@cache
def handlers() -> list[Callable[[Incoming], bool]]:
    return parts.listed("reply_handlers", "HANDLERS")


def address_of(row: Channel) -> str:
    """Where its gateway hands in replies. Empty for a kind that takes none over HTTP."""
    channel = channels.usable(row)
    if not (channel and channel.can_read_replies):
        return ""
    return f"{Hub.get().url}{links.REPLY_PATH}{links.reply_token(row.pk)}{channel.reply_query}"


def take(channel: int, reply: Reply) -> None:
    """One that the gateway names, and hands in again, is taken once."""
    written = outside.name(reply.address)
    known = addresses.recognise(written, Hub.get().country)
    facts = {"address": known[1] if known else written, "text": outside.text(reply.text)}
    if reference := outside.name(reply.reference):
        incoming, _ = Incoming.objects.get_or_create(channel_id=channel, reference=reference, defaults=facts)
    else:
        incoming = Incoming.objects.create(channel_id=channel, **facts)
    _offer(incoming)


def offer_again() -> None:
    """Those on which a handler failed, or a process died."""
    recent = Incoming.objects.filter(is_offered=False, received_at__gt=timezone.now() - _OFFERED_FOR)
    for incoming in recent.order_by("pk"):
        _offer(incoming)


def prune() -> None:
    Incoming.objects.filter(received_at__lt=timezone.now() - _KEPT_FOR).delete()


def _offer(incoming: Incoming) -> None:
    try:
        with transaction.atomic():
            row = Incoming.objects.filter(pk=incoming.pk)
            if row.filter(is_offered=False).update(is_offered=True):
                row.update(is_handled=any(handler(incoming) for handler in handlers()))
    except Exception as error:
        # Its words could hold the writer's number.
        logger.error(
            "Reply %s is kept, but a handler broke on it with %s.", incoming.pk, type(error).__name__
        )
