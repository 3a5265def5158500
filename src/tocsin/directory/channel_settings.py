"""Changing channels from the console, which never shows a secret and cannot reach into the server."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from django.db import transaction
from django.utils.translation import gettext as _
from pydantic import BaseModel, SecretStr

from tocsin import channels as kinds
from tocsin.channels.base import AreaSettings, PhoneSettings, Settings, variable_named_by
from tocsin.directory import channels, setup
from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.models import Channel
from tocsin.directory.setup import storing

# The keys that decide who receives a channel's secrets, and whether others can read them on the way.
_DESTINATION = re.compile(r"(.*_)?(urls?|host|port|tls)")


@dataclass(frozen=True)
class Key:
    """One of a kind's settings."""

    name: str
    types: frozenset[object]
    choices: tuple[str, ...]
    required: bool
    default: Any

    @property
    def is_secret(self) -> bool:
        return SecretStr in self.types

    @property
    def is_file(self) -> bool:
        return Path in self.types

    @property
    def is_destination(self) -> bool:
        return bool(_DESTINATION.fullmatch(self.name))


def keys(kind: str) -> list[Key]:
    """The kind's own keys, then those that every kind has."""
    found = keys_of(kinds.channel_type(kind).settings_type)
    shared = [*{**PhoneSettings.model_fields, **AreaSettings.model_fields}]
    return sorted(found, key=lambda key: (key.name in Settings.model_fields, key.name in shared))


def installed_kinds() -> list[str]:
    """Without those that another package declares and that cannot be loaded."""
    return [kind for kind in kinds.kinds() if kinds.can_load(kind)]


def keys_of(model: type[BaseModel]) -> list[Key]:
    found = []
    for name, field in model.model_fields.items():
        parts = list(_parts(field.annotation))
        choices = tuple(str(part) for part in parts if isinstance(part, str))
        types = frozenset(part for part in parts if isinstance(part, type))
        default = None if field.is_required() else field.get_default(call_default_factory=True)
        found.append(Key(name, types, choices, field.is_required(), default))
    return found


def addable_kinds() -> list[str]:
    return [kind for kind in installed_kinds() if not any(key.is_file and key.required for key in keys(kind))]


def variable_in(value: object) -> str | None:
    return variable_named_by(SecretStr(str(value)))


@transaction.atomic
def save(row: Channel, typed: Mapping[str, Any], *, forget: Collection[str] = (), actor: str) -> list[str]:
    """Adds or changes a channel. An empty secret keeps the stored one, unless it is to be forgotten."""
    if row.pk is None:
        setup.refuse_taken("name", row.name, Channel.objects.values_list("name", flat=True))
    settings = merged(keys(row.kind), channels.readable_settings(row) or {}, typed, forget)
    entry = setup.entry("channels", settings | {"name": row.name, "kind": row.kind, "enabled": row.enabled})
    return setup.store(entry, actor=actor)


def merged(
    own_keys: list[Key], stored: Mapping[str, Any], typed: Mapping[str, Any], forget: Collection[str]
) -> dict[str, Any]:
    """What to store, of what a form sent and what was there."""
    given = {key.name: typed[key.name] for key in own_keys if typed.get(key.name) not in (None, "")}
    kept = {
        key.name: stored[key.name]
        for key in own_keys
        if (key.is_secret or key.is_file) and key.name in stored and key.name not in {*given, *forget}
    }
    if faults := [*_reaching_in(own_keys, given, forget), *_carried_off(own_keys, stored, given, kept)]:
        raise BreaksRules(faults)
    # A default that the form merely showed is not written down, so saving an untouched form changes nothing.
    shown = {key.name for key in own_keys if key.name not in stored and given.get(key.name) == key.default}
    return kept | {name: value for name, value in given.items() if name not in shown}


@transaction.atomic
def turn(row: Channel, *, on: bool, actor: str) -> None:
    storing.save(row, {"enabled": on}, f"channel:{row.name}", actor)


def _reaching_in(own_keys: list[Key], given: Mapping[str, Any], forget: Collection[str]) -> Iterator[Fault]:
    for key in own_keys:
        if key.is_file and key.name in {*given, *forget}:
            yield Fault(key.name, _("Only the setup file can name a file on the server."))
        elif key.is_secret and variable_in(given.get(key.name)) is not None:
            yield Fault(key.name, _("Only the setup file can name an environment variable."))


def _carried_off(
    own_keys: list[Key], stored: Mapping[str, Any], given: Mapping[str, Any], kept: Mapping[str, Any]
) -> Iterator[Fault]:
    """Pointing a channel at one's own server would otherwise be a way to read its secrets."""
    wanted = {**kept, **given}
    places = [key for key in own_keys if key.is_destination]
    if any(stored.get(key.name, key.default) != wanted.get(key.name, key.default) for key in places):
        cause = _("It would connect differently, so the stored value is not carried over. Type it in.")
        yield from (Fault(key.name, cause) for key in own_keys if key.is_secret and key.name in kept)


def _parts(annotation: Any) -> Iterator[object]:
    """The plain types and literal values that an annotation is made of."""
    if get_origin(annotation) is Literal:
        yield from get_args(annotation)
    elif isinstance(annotation, type) and issubclass(annotation, Enum):
        yield from (member.value for member in annotation)
    elif arguments := get_args(annotation):
        yield from (part for argument in arguments for part in _parts(argument))
    else:
        yield annotation
