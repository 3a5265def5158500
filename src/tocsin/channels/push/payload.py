"""What the service worker is given to show."""

from bisect import bisect_right

from tocsin.channels.base import Message
from tocsin.formats import fitting, web_push
from tocsin.formats.web_push import MOST_BYTES

_STAYS_ON_SCREEN_FROM_PRIORITY = 2


def of(message: Message, *, with_receipt: bool) -> bytes:
    """Tailoring has fitted an alert's text. Any other that is too long ends on a whole word."""
    body = _body(message)
    fields = {
        "title": message.subject,
        "language": message.language,
        "thread": message.thread or message.id,
        "urgent": message.priority >= _STAYS_ON_SCREEN_FROM_PRIORITY,
        "link": message.link,
        "receipt": message.receipt_url if with_receipt else "",
    }

    def written(length: int) -> bytes:
        return web_push.written(fields | {"body": fitting.shorten(body, length)})

    if len(payload := written(len(body))) <= MOST_BYTES:
        return payload
    return written(bisect_right(range(1, MOST_BYTES), MOST_BYTES, key=lambda length: len(written(length))))


def _body(message: Message) -> str:
    """Without the headline, which is the title, and without the link, which a tap opens."""
    text = message.text.removesuffix(message.link).rstrip()
    first = fitting.sentences([message.subject])
    return text.removeprefix(first).lstrip()
