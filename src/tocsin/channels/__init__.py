"""The ways out of the hub, one folder to a kind. A channel knows a protocol and never the database."""

import inspect
from collections.abc import Mapping
from functools import cache
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path
from typing import Any

from tocsin.channels.base import Channel
from tocsin.errors import Problem, did_you_mean


@cache
def _registry() -> dict[str, EntryPoint]:
    """Named rather than imported, so that a command pays only for the libraries of the kinds it uses.

    The folder `osmo_cbc`, with the class `OsmoCbc` in its `channel.py`, is the kind `osmo-cbc`.
    """
    found = {point.name: point for point in entry_points(group=__name__)}
    for file in Path(__file__).parent.glob("*/channel.py"):
        folder = file.parent.name
        kind, name = folder.replace("_", "-"), folder.title().replace("_", "")
        found[kind] = EntryPoint(kind, f"{__name__}.{folder}.channel:{name}", __name__)
    return found


def kinds() -> list[str]:
    return sorted(_registry())


def channel_type(kind: str) -> type[Channel[Any]]:
    if kind not in _registry():
        hint = did_you_mean(kind, _registry()) or f" The kinds are {', '.join(kinds())}."
        raise Problem(f'There is no kind of channel called "{kind}".{hint}')
    point = _registry()[kind]
    try:
        found: type[Channel[Any]] = point.load()
    except Exception as error:  # Another package's code may fail in any way.
        raise Problem(f'The kind of channel "{kind}" cannot be loaded: {error}.') from error
    if not (isinstance(found, type) and issubclass(found, Channel)) or inspect.isabstract(found):
        raise Problem(f'The kind of channel "{kind}" is {point.value}, which is not a complete Channel.')
    return found


def can_load(kind: str) -> bool:
    try:
        return bool(channel_type(kind))
    except Problem:
        return False


def build(kind: str, settings: Mapping[str, object]) -> Channel[Any]:
    """Connects to nothing and reads no secret. Bad settings raise pydantic's ValidationError."""
    channel = channel_type(kind)
    return channel(channel.settings_type.model_validate(dict(settings)))
