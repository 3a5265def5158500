"""The ways out of the hub, one folder to a kind. A channel knows a protocol and never the database."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from tocsin.channels.base import Channel
from tocsin.errors import Problem, did_you_mean

# Named rather than imported, so that a command pays only for the libraries of the kinds it uses.
_REGISTRY = {
    "endpoint": "tocsin.channels.endpoint.channel:Endpoint",
    "inbox": "tocsin.channels.inbox.channel:Inbox",
    "kannel": "tocsin.channels.kannel.channel:Kannel",
    "peer": "tocsin.channels.peer.channel:Peer",
    "smtp": "tocsin.channels.smtp.channel:Smtp",
    "webhook": "tocsin.channels.webhook.channel:Webhook",
}


def kinds() -> list[str]:
    return sorted(_REGISTRY)


def channel_type(kind: str) -> type[Channel[Any]]:
    if kind not in _REGISTRY:
        hint = did_you_mean(kind, _REGISTRY) or f" The kinds are {', '.join(kinds())}."
        raise Problem(f'There is no kind of channel called "{kind}".{hint}')
    found: type[Channel[Any]] = resolve_name(_REGISTRY[kind])
    return found


def build(kind: str, settings: Mapping[str, object]) -> Channel[Any]:
    """Connects to nothing and reads no secret. Bad settings raise pydantic's ValidationError."""
    channel = channel_type(kind)
    return channel(channel.settings_type.model_validate(dict(settings)))
