"""Receipts for texts come by the million. They pass Django by, and share commits."""

from typing import NamedTuple
from urllib.parse import parse_qsl

from tocsin.channels.base import Answer, Call
from tocsin.delivery import answers, links
from tocsin.directory.models import Hub
from tocsin.web.bodies import Application, Event, Receive, Send, respond
from tocsin.web.gathering import Gathering

_FORM = b"application/x-www-form-urlencoded"
_LONGEST_FORM = 10_000


class _Request(NamedTuple):
    scope: Event
    body: bytes


def with_text_receipts(application: Application) -> Application:
    """It needs whole bodies. Whatever it does not answer goes on to `gateways.receipt`."""
    gathering = Gathering(_take)

    async def wrapped(scope: Event, receive: Receive, send: Send) -> None:
        if scope["path"].startswith(links.RECEIPT_PATH) and scope["method"] in ("GET", "POST"):
            body = (await receive())["body"]
            is_plain = not body or (
                len(body) <= _LONGEST_FORM
                and dict(scope["headers"]).get(b"content-type", b"").startswith(_FORM)
            )
            if is_plain and (answer := await gathering.ask(_Request(scope, body))):
                return await respond(send, answer.status, answer.content_type, answer.body)
        return await application(scope, receive, send)

    return wrapped


def _take(requests: list[_Request]) -> list[Answer | None]:
    hub_url = Hub.get().url
    return answers.take_text_receipts(
        [(one.scope["path"].removeprefix(links.RECEIPT_PATH), _call(hub_url, *one)) for one in requests]
    )


def _call(hub_url: str, scope: Event, body: bytes) -> Call:
    query = scope["query_string"].decode("latin-1")
    return Call(
        url=f"{hub_url}{scope['path']}{f'?{query}' if query else ''}",
        headers={name.decode("latin-1"): value.decode("latin-1") for name, value in scope["headers"]},
        query=dict(parse_qsl(query, keep_blank_values=True)),
        form=dict(parse_qsl(body.decode(errors="replace"), keep_blank_values=True)) if body else {},
    )
