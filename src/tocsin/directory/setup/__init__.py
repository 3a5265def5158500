"""Applies a setup file: all of it or nothing, as often as anyone likes."""

from pathlib import Path

from django.db import transaction

from tocsin.directory.faults import BreaksRules
from tocsin.directory.setup import advice, reading, references, storing


def apply(content: bytes, *, actor: str, folder: Path | None = None) -> list[str]:
    """Returns remarks on what is allowed but may not be meant. `folder` is where the file lies."""
    setup = reading.read(content, folder or Path())
    with transaction.atomic():
        if faults := [*setup.faults, *references.faults(setup)]:
            raise BreaksRules(faults)
        storing.store(setup, actor)
    return list(advice.remarks(setup))
