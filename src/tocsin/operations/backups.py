"""Making a backup."""

import os
import tempfile
from collections.abc import Iterator
from datetime import datetime
from importlib.metadata import version
from itertools import count
from pathlib import Path

from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from tocsin import home
from tocsin.audit import log
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.operations import backup_file, restoring, snapshot
from tocsin.operations.backup_file import Manifest
from tocsin.operations.models import Backup
from tocsin.profiles.inheritance import SHIPPED


def make(target: Path, *, actor: str) -> Manifest:
    """The file appears only once it is whole and has been read back."""
    _check_place(target)
    hub = Hub.get()
    files = dict(_home_files())
    manifest = Manifest(
        tocsin=version("tocsin"),
        hub=hub.name,
        made_at=timezone.now(),
        migrations=sorted(MigrationRecorder(connection).applied_migrations()),
        profile=_add_profile(hub, files),
    )
    try:
        with tempfile.TemporaryDirectory(prefix=".tocsin-backup-", dir=target.parent) as scratch:
            snapshot.take(database := Path(scratch, home.database().name))
            backup_file.write(fresh := Path(scratch, "backup"), manifest, files | {database.name: database})
            backup_file.read(fresh, None)
            fresh.replace(target)
    except OSError as error:
        raise Problem(f"No backup was made: {error.filename or target}: {error.strerror}.") from error
    with transaction.atomic():
        Backup.objects.create(made_at=manifest.made_at)
        log.record(actor, "hub.backed_up", "hub", target.name)
    return manifest


def last_made_at() -> datetime | None:
    return Backup.objects.order_by("made_at").values_list("made_at", flat=True).last()


def _check_place(target: Path) -> None:
    if target.is_dir():
        raise Problem(f"{target} is a folder. Name a file, such as {target / 'hub.zip'}.")
    if not target.parent.is_dir():
        raise Problem(f"There is no folder {target.parent}.")
    if target.resolve().is_relative_to(home.folder().resolve()):
        raise Problem(
            f"{target} is in the hub's own folder, and would be lost with it. Choose another place."
        )
    if target.exists() and not (
        target.is_file() and (not target.stat().st_size or backup_file.is_one(target))
    ):
        raise Problem(f"{target} exists and is not a backup, so it was left alone.")


def _home_files() -> Iterator[tuple[str, Path]]:
    not_kept = (home.database().name, "migration.lock", *restoring.OWN_FOLDERS)
    return ((name, file) for name, file in _files_in(home.folder()) if not name.startswith(not_kept))


def _add_profile(hub: Hub, files: dict[str, Path]) -> str:
    """With those that it extends, placed as they lie to each other. Returns where it will be in the home."""
    own = [folder.resolve() for folder in hub.profile.folders if not folder.is_relative_to(SHIPPED)]
    if not own:
        return ""
    root, at_home = Path(os.path.commonpath(own)), home.folder().resolve()
    if root.is_relative_to(at_home):
        return own[-1].relative_to(at_home).as_posix()
    base = next(Path(name) for n in count(1) if not (at_home / (name := f"profile-{n}")).exists())
    for folder in own:
        for name, file in _files_in(folder):
            if not file.is_relative_to(at_home):
                files[(base / folder.relative_to(root) / name).as_posix()] = file
    return (base / own[-1].relative_to(root)).as_posix()


def _files_in(folder: Path) -> Iterator[tuple[str, Path]]:
    def refuse(error: OSError) -> None:
        raise Problem(f"No backup was made: {error.filename} cannot be read: {error.strerror}.")

    for place, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        folders[:] = sorted(set(folders) - {".git", "lost+found"})
        for file in filter(Path.is_file, (Path(place, name) for name in sorted(names))):
            yield file.relative_to(folder).as_posix(), file
