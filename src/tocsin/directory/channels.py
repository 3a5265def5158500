"""From a stored channel to one that can send."""

import json
from typing import Any

from pydantic import ValidationError

from tocsin import channels
from tocsin.channels.base import Channel
from tocsin.directory import models, sealing
from tocsin.errors import Problem


def load(row: models.Channel) -> Channel[Any]:
    # Every subscription is tied to this key, so it must outlive the channel's own settings.
    hub_keys = {"private_key": sealing.key_for("push")} if row.kind == "push" else {}
    return channels.build(row.kind, hub_keys | settings_of(row))


def usable(row: models.Channel) -> Channel[Any] | None:
    """None when its kind is no longer installed, or its stored settings cannot be read."""
    try:
        return load(row)
    except (Problem, ValidationError):
        return None


def settings_of(row: models.Channel) -> dict[str, Any]:
    """The channel's keys as the setup file gave them."""
    settings: dict[str, Any] = json.loads(sealing.unseal(row.sealed_settings))
    return settings


def readable_settings(row: models.Channel) -> dict[str, Any] | None:
    """None for a new channel, and for one sealed with a key that is lost. Setting it anew is the cure."""
    try:
        return settings_of(row) if row.sealed_settings else None
    except Problem:
        return None


def seal_settings(settings: dict[str, Any]) -> str:
    return sealing.seal(json.dumps(settings))
