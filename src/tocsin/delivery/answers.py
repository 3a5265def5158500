"""What comes back over the web: gateways' calls, and people's acknowledgements."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from tocsin.channels import base
from tocsin.channels.base import Answer, Call, Receipt, TryAgain
from tocsin.delivery import archive, links, receipts, replies
from tocsin.delivery.models import Delivery, Status
from tocsin.directory import channels
from tocsin.directory.models import Channel

_UNKNOWN = Answer(status=404)
_NOT_NOW = Answer(status=503)


def take_receipt(token: str, call: Call) -> Answer:
    if (named := links.from_receipt_token(token)) is None:
        return _UNKNOWN
    delivery, channel = named
    answer = _ask(channel, lambda reader: reader.answer(call))
    if answer.receipt:
        receipts.record([(delivery, answer.receipt)])
    return answer


def take_text_receipts(calls: Sequence[tuple[str, Call]]) -> list[Answer | None]:
    """Many at once, each with its token. None for one that is not about a text: see `take_receipt`."""
    readers, found, heard = cache(_text_reader), [], []
    for token, call in calls:
        answer = None
        if (named := links.from_receipt_token(token)) and (reader := readers(named[1])):
            with suppress(TryAgain):
                answer = reader.answer(call)
            if answer and answer.receipt:
                heard.append((named[0], answer.receipt))
        found.append(None if answer and answer.reply else answer)
    if heard:
        receipts.record(heard)
    return found


def take_reply(token: str, call: Call) -> Answer:
    channel = links.from_reply_token(token)
    return _UNKNOWN if channel is None else _ask(channel, lambda reader: reader.read_reply(call))


def find_by_token(token: str) -> Delivery | None:
    pk = links.from_personal_token(token)
    of_alerts = Delivery.objects.filter(plan__alert__isnull=False).select_related("plan__alert", "variant")
    return (of_alerts.filter(pk=pk).first() or archive.find(pk)) if pk else None


def acknowledge(delivery: Delivery) -> None:
    receipts.record([(delivery.pk, Receipt(delivered=True, acknowledged=True))])
    delivery.status = Status.ACKNOWLEDGED


def _ask(channel: int, read: Callable[[base.Channel[Any]], Answer]) -> Answer:
    if (stored := _stored(channel)) is None:
        return _UNKNOWN
    try:
        answer = read(reader) if (reader := _reader(*stored)) else _NOT_NOW
    except TryAgain:  # It lacks the secret with which to check the call.
        return _NOT_NOW
    if answer.reply:
        replies.take(channel, answer.reply)
    return answer


def _text_reader(channel: int) -> base.Channel[Any] | None:
    """The answer to a telephone call may have to be spoken, which is too slow to keep others waiting for."""
    reader = _reader(*stored) if (stored := _stored(channel)) else None
    return reader if reader and reader.medium is base.Medium.SMS else None


def _stored(channel: int) -> tuple[str, str] | None:
    return Channel.objects.filter(pk=channel).values_list("kind", "sealed_settings").first()


@lru_cache(maxsize=64)
def _reader(kind: str, sealed_settings: str) -> base.Channel[Any] | None:
    return channels.usable(Channel(kind=kind, sealed_settings=sealed_settings))
