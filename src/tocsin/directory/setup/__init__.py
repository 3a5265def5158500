"""Applies a setup file: all of it or nothing, as often as anyone likes. The console's forms come here too."""

from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.models import fold
from tocsin.directory.setup import advice, extensions, reading, references, storing


def apply(content: bytes, *, actor: str, folder: Path | None = None) -> list[str]:
    """Returns remarks on what is allowed but may not be meant. `folder` is where the file lies."""
    return store(reading.read(content, folder or Path()), actor=actor)


def entry(table: str, keys: Mapping[str, Any]) -> reading.Setup:
    """What a file with this one entry would say, once it is found sound."""
    setup = reading.check({table: dict(keys) if table == "hub" else [dict(keys)]}, Path())
    if setup.faults:
        raise BreaksRules(setup.faults)
    return setup


def store(setup: reading.Setup, *, actor: str) -> list[str]:
    with transaction.atomic():
        if faults := [*setup.faults, *references.faults(setup)]:
            raise BreaksRules(faults)
        storing.store(setup, actor)
        extended = [
            (more, entries) for more in extensions.every() if (entries := setup.extended.get(more.table))
        ]
        for more, entries in extended:
            more.store(entries, actor)
    return [*advice.remarks(setup), *(line for more, entries in extended for line in more.remarks(entries))]


def refuse_taken(key: str, name: str, taken: Collection[str]) -> None:
    """A file that repeats a name means to replace the entry. Someone who presses "Add" does not."""
    if fold(name) in map(fold, taken):
        raise BreaksRules([Fault(key, _('"%s" is already in use.') % name)])
