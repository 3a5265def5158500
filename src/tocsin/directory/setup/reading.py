"""Reads a setup file. Entries are checked one by one, so that a fault in one hides none in another."""

import os
from collections.abc import Container, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from tocsin import channels
from tocsin.directory.models import Hub, fold
from tocsin.directory.setup import extensions, values, wording
from tocsin.directory.setup.escalation import Pace
from tocsin.directory.setup.schema import (
    AgencyEntry,
    CategoryEntry,
    ChannelEntry,
    Entry,
    HubTable,
    Level,
    TemplateEntry,
)
from tocsin.directory.setup.sign_up import SignUpTable
from tocsin.directory.setup.speech import SpeechTable
from tocsin.errors import Problem
from tocsin.formats import toml
from tocsin.readers import cells, decoding

TABLES = ("hub", "agencies", "categories", "channels", "templates")
# What a word processor or a web page puts in, and the eye does not catch.
_PASTED = {
    "\u201d": " The file has curly quotation marks, and TOML needs straight ones.",
    "\u00a0": " The file has no-break spaces, and TOML needs plain ones.",
}
_INNER_KEYS = {
    "approvals": list(Level.model_fields),
    "speech": list(SpeechTable.model_fields),
    "escalation": list(Pace.model_fields),
    "sign_up": list(SignUpTable.model_fields),
}

M = TypeVar("M", bound=BaseModel)
E = TypeVar("E", bound=Entry)


@dataclass
class Setup:
    """The sound entries, each under its place in the file, and the faults of the others."""

    hub: HubTable | None = None
    agencies: dict[str, AgencyEntry] = field(default_factory=dict)
    categories: dict[str, CategoryEntry] = field(default_factory=dict)
    channels: dict[str, ChannelEntry] = field(default_factory=dict)
    templates: dict[str, TemplateEntry] = field(default_factory=dict)
    extended: dict[str, dict[str, Any]] = field(default_factory=dict)  # By the table of an extension.
    # Every code or name, by table. One that is faulty is not also called unknown where it is referred to.
    names: dict[str, list[str]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    kept: set[str] = field(default_factory=set)  # Keys of agencies that stay as they are stored.


def read(content: bytes, folder: Path) -> Setup:
    return check(_parse(content), folder)


def check(document: dict[str, Any], folder: Path) -> Setup:
    reader = _Reader(document, values.Context(folder, _country(document)))
    setup = reader.setup
    tables = [*TABLES, *(extension.table for extension in extensions.every())]
    setup.faults += [_stray(key, value, tables) for key, value in document.items() if key not in tables]
    setup.hub = reader.hub()
    setup.agencies = reader.entries("agencies", AgencyEntry)
    setup.categories = reader.entries("categories", CategoryEntry)
    setup.channels = reader.entries("channels", ChannelEntry)
    setup.templates = reader.entries("templates", TemplateEntry)
    setup.extended = {more.table: reader.entries(more.table, more.entry, more) for more in extensions.every()}
    return setup


def _parse(content: bytes) -> dict[str, Any]:
    toml.check_size(content, "The setup file")
    text = decoding.decode(content)
    try:
        document = toml.parse(text, "The setup file")
    except Problem as problem:
        pasted = "".join(hint for character, hint in _PASTED.items() if character in text)
        raise Problem(f"{problem}{pasted}") from None
    if not document:
        raise Problem("The setup file is empty.")
    return document


def _country(document: dict[str, Any]) -> str:
    """Officers' numbers are read in the country that the hub will have once the file is applied."""
    with suppress(KeyError, TypeError, Problem):
        return values.country(str(document["hub"]["country"]))
    return Hub.get().country


def _stray(key: str, value: object, tables: list[str]) -> str:
    if key in HubTable.model_fields and not isinstance(value, dict | list):
        return f'The key "{key}" belongs under [hub].'
    return wording.unknown("table", key, tables)


def _kind(model: type[Entry], name: str, more: extensions.Extension | None) -> type[BaseModel] | None:
    """What checks the keys that belong to the entry's kind."""
    if model is ChannelEntry and name in channels.kinds():
        return channels.channel_type(name).settings_type
    return more.kinds.get(name) if more else None


class _Reader:
    def __init__(self, document: dict[str, Any], context: values.Context) -> None:
        self.setup = Setup()
        self._document = document
        self._context = context

    def hub(self) -> HubTable | None:
        table = self._document.get("hub", {})
        if isinstance(table, dict):
            return self._validate("[hub]", HubTable, table)
        self.setup.faults.append("hub: Write it once, as [hub] in single brackets.")
        return None

    def entries(self, table: str, model: type[E], more: extensions.Extension | None = None) -> dict[str, E]:
        listed = self._document.get(table, [])
        self.setup.names[table] = []
        if not isinstance(listed, list) or not all(isinstance(keys, dict) for keys in listed):
            self.setup.faults.append(f"{table}: Begin each entry with [[{table}]], in double brackets.")
            return {}
        entries: dict[str, E] = {}
        first_places: dict[Hashable, str] = {}
        for number, keys in enumerate(listed, start=1):
            name = str(keys.get("code") or keys.get("name") or keys.get("event") or "")
            place = f"[[{table}]] {number} {cells.quoted(name) if name else ''}".strip()
            self.setup.names[table].append(name)
            if entry := self._validate(place, model, keys):
                if (first := first_places.setdefault(entry.identity, place)) != place:
                    self.setup.faults.append(f"{place}: It repeats {first}.")
                entries[place] = entry
            if kind := _kind(model, fold(str(keys.get("kind"))), more):
                own = {key: value for key, value in keys.items() if key not in model.model_fields}
                settings = self._validate(place, kind, own, other_keys=model.model_fields)
                if entry and entry.model_extra and settings:
                    entry.model_extra.update(self._full_paths(settings, entry.model_extra))
        return entries

    def _full_paths(self, settings: BaseModel, given: Container[str]) -> dict[str, str]:
        """The hub may run in another folder, and as another user, than whoever applies the file."""
        return {
            key: str((self._context.folder / os.path.expanduser(value)).absolute())  # noqa: PTH111
            for key, value in settings
            if isinstance(value, Path) and key in given
        }

    def _validate(
        self, place: str, model: type[M], keys: dict[str, Any], other_keys: Iterable[str] = ()
    ) -> M | None:
        try:
            return model.model_validate(keys, context=self._context)
        except ValidationError as error:
            inner = _INNER_KEYS | {k: v for more in extensions.every() for k, v in more.inner_keys.items()}
            self.setup.faults += wording.faults(place, error, [*other_keys, *model.model_fields], inner)
            return None
