"""Stores a checked setup file and logs each change. An entry that is already as wanted is not touched."""

from collections.abc import Collection
from typing import Any

from django.db.models import Model

from tocsin.audit import log
from tocsin.directory import channels
from tocsin.directory.models import Agency, Category, Channel, Hub, Template, fold
from tocsin.directory.setup.reading import Setup
from tocsin.directory.setup.schema import AgencyEntry, CategoryEntry, ChannelEntry, TemplateEntry

# The log says that these changed, but not to what: they are secret, personal or long.
_UNLOGGED = {"sealed_settings", "officers", "copies", "certificates", "tile_url", "speech"}


def store(setup: Setup, actor: str) -> None:
    if setup.hub and (keys := setup.hub.model_dump(exclude_unset=True)):
        save(Hub.get(), keys, "hub", actor)
    _store_agencies(setup.agencies.values(), setup.kept, actor)
    _store_categories(setup.categories.values(), actor)
    _store_channels(setup.channels.values(), actor)
    for template in setup.templates.values():
        _store_template(template, actor)


def _store_agencies(entries: Collection[AgencyEntry], kept: set[str], actor: str) -> None:
    rows = {fold(row.code): row for row in Agency.objects.all()}
    waiting = {entry.identity: entry for entry in entries}
    while waiting:  # Parents go first. The checks have ruled out circles.
        for entry in [entry for entry in waiting.values() if fold(entry.parent or "") not in waiting]:
            parent = rows[fold(entry.parent)] if entry.parent else None
            fields = entry.model_dump(exclude=kept) | {"parent": parent}
            save(rows.setdefault(entry.identity, Agency()), fields, f"agency:{entry.code}", actor)
            del waiting[entry.identity]


def _store_categories(entries: Collection[CategoryEntry], actor: str) -> None:
    rows = {fold(row.code): row for row in Category.objects.all()}
    for entry in entries:
        save(rows.get(entry.identity, Category()), entry.model_dump(), f"category:{entry.code}", actor)


def _store_channels(entries: Collection[ChannelEntry], actor: str) -> None:
    rows = {fold(row.name): row for row in Channel.objects.all()}
    for entry in entries:
        row = rows.get(entry.identity, Channel())
        fields = entry.model_dump(include=set(ChannelEntry.model_fields))
        # Sealing gives a new text every time, which would look like a change.
        if (settings := entry.model_extra or {}) != channels.readable_settings(row):
            fields["sealed_settings"] = channels.seal_settings(settings)
        save(row, fields, f"channel:{entry.name}", actor)


def _store_template(entry: TemplateEntry, actor: str) -> None:
    row = Template.objects.filter(**entry.model_dump(include=set(Template.KEYS))).first()
    subject = "template:" + "/".join(key or "*" for key in entry.identity)
    if not entry.remove:
        save(row or Template(), entry.model_dump(exclude={"remove"}), subject, actor)
    elif row:
        row.delete()
        log.record(actor, "template.removed", subject)


def save(row: Model, fields: dict[str, Any], subject: str, actor: str) -> None:
    is_new = row._state.adding
    changes = {key: value for key, value in fields.items() if is_new or getattr(row, key) != value}
    if not changes:
        return
    for key, value in changes.items():
        setattr(row, key, value)
    row.save()
    detail = "; ".join(key if key in _UNLOGGED else f"{key} = {value}" for key, value in changes.items())
    log.record(actor, f"{row._meta.model_name}.{'created' if is_new else 'changed'}", subject, detail)
