"""The `[[sources]]` of the setup file."""

import json
import os
from collections.abc import Iterator, Mapping
from typing import Annotated

from pydantic import ConfigDict, SecretStr

from tocsin.channels.base import variable_named_by
from tocsin.directory import agencies, sealing
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.models import fold
from tocsin.directory.setup import storing
from tocsin.directory.setup.extensions import Extension
from tocsin.directory.setup.schema import Entry
from tocsin.directory.setup.values import Text, one_of
from tocsin.errors import Problem
from tocsin.watch import kinds, relaying, sources
from tocsin.watch.models import Source

# When one of these changes it is another source, whose history must page nobody.
_WHEREABOUTS = ("url", "host", "port", "username", "folder")


class SourceEntry(Entry):
    model_config = ConfigDict(extra="allow")

    name: Text
    kind: Annotated[str, one_of(kinds.KINDS)]
    enabled: bool = True
    agency: Text | None = None

    @property
    def identity(self) -> str:
        return fold(self.name)

    @property
    def keys(self) -> kinds.Keys:
        return kinds.KINDS[self.kind].model_validate(self.model_extra)


def _store(entries: Mapping[str, SourceEntry], actor: str) -> None:
    if faults := [fault for place, entry in entries.items() for fault in _faults(place, entry)]:
        raise BreaksRules(faults)
    rows = {fold(row.name): row for row in Source.objects.select_for_update()}
    for entry in entries.values():
        row, keys = rows.get(entry.identity, Source()), entry.model_extra or {}
        before = sources.stored(row)
        fields = entry.model_dump(include={"name", "kind", "enabled"})
        fields["agency"] = agencies.find(entry.agency) if entry.agency else None
        # Sealing gives a new text every time, which would look like a change.
        if keys != before or not row.sealed_settings:
            fields["sealed_settings"] = sealing.seal(json.dumps(keys))
        if "sealed_settings" in fields or entry.enabled != row.enabled:
            sources.restart(row)
        if entry.kind != row.kind or any(keys.get(key) != before.get(key) for key in _WHEREABOUTS):
            row.cursor, row.first_read_at, row.read_at = {}, None, None
        storing.save(row, fields, f"source:{entry.name}", actor)


def _faults(place: str, entry: SourceEntry) -> Iterator[Fault]:
    keys = entry.keys
    try:
        key = "agency"
        if entry.agency:
            agencies.find(entry.agency)
        key = "relay_as"
        relaying.agency_of(keys)
    except Problem as problem:
        yield Fault(key, str(problem), line=f"{place}, {key}: {problem}")


def _remarks(entries: Mapping[str, SourceEntry]) -> Iterator[str]:
    for entry in entries.values():
        yield from (f'The source "{entry.name}" {remark}' for remark in _remarks_on(entry.keys))


def _remarks_on(keys: kinds.Keys) -> Iterator[str]:
    for _, value in keys:
        if isinstance(value, SecretStr) and (name := variable_named_by(value)) and not os.environ.get(name):
            yield f"needs {name} to be set where the hub runs. It is not here."
    rules = [keys, *keys.rules] if isinstance(keys, kinds.Watched) else []
    if named := [area for rule in rules for area in rule.areas]:
        index = AreaIndex()
        for area in named:
            try:
                index.find(area)
            except Problem as problem:
                yield f"counts every place as near until this is mended: {problem}"
    if agency := relaying.agency_of(keys):
        yield f"can warn people, with the authority of {agency}."


SOURCES = Extension(
    "sources", SourceEntry, kinds.KINDS, {"rules": list(kinds.Rule.model_fields)}, _store, _remarks
)
