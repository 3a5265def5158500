"""Bringing a backup back. It is made ready beside the home's files, so a failure leaves them as they were."""

import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from tocsin import boot, home
from tocsin.database import choice
from tocsin.errors import Problem
from tocsin.operations import backup_file
from tocsin.operations.backup_file import Manifest

_STAGE, _ASIDE = OWN_FOLDERS = (".restoring-", "replaced-")

# Links that went out after the backup name deliveries that it lacks, and must never open someone else's.
_IDS_SKIPPED, _IDS_SKIPPED_PER_SECOND = 100_000_000, 1000


def check(file: Path) -> Manifest:
    manifest = backup_file.read(file, None)
    boot.start_django()
    _refuse_if_unfit(file, manifest)
    return manifest


def restore(file: Path, *, replace: bool, actor: str) -> tuple[Manifest, Path | None]:
    """Also returns where the home's former files are, if it had any. Django must not have been started."""
    folder = home.folder()
    choice.chosen()
    if not replace and any(one.exists() for one in (home.database(), home.secret_key_file())):
        raise Problem(
            f"There is a hub in {folder}. Set TOCSIN_HOME to an empty folder, "
            "or give --replace to have that hub set aside."
        )
    _refuse_if_running()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=_STAGE, dir=folder) as stage:
        manifest = backup_file.read(file, Path(stage))
        with _home_at(stage):
            boot.start_django()
            _refuse_if_unfit(file, manifest)
            _skip_ids(file, manifest)
            _load(manifest, folder, actor)
        _refuse_if_running()
        return manifest, _move_in(Path(stage), folder)


def cautions() -> Iterator[str]:
    """What an operator must know before starting the hub that has just been restored."""
    from django.db import connection

    from tocsin.alerts.models import Alert, State
    from tocsin.delivery import progress
    from tocsin.directory.models import Hub
    from tocsin.profiles import keeping

    if not choice.url():
        connection.settings_dict["NAME"] = home.database()  # Django was started on the staged copy.
    try:
        keeping.keep(Hub.get().profile_name, home.folder())
    except Problem as problem:
        yield f"The profile must be mended. {problem}"
    going = Alert.objects.filter(
        state__in=[State.RELEASED, State.SCHEDULED], expires_at__gt=datetime.now(UTC)
    )
    if alerts := list(going.order_by("received_at")):
        yield (
            "These alerts were in force or scheduled. If one has been cancelled or updated since, "
            "run `tocsin serve --no-worker` and do that again before any worker starts:"
        )
    for alert in alerts:
        unsent = "" if progress.is_done(alert) else "  (still to be sent)"
        yield f"  {alert.pk}  {alert.status} {alert.msg_type}: {alert}{unsent}"


def _refuse_if_unfit(file: Path, manifest: Manifest) -> None:
    from django.db.migrations.loader import MigrationLoader

    if not MigrationLoader(None).disk_migrations.keys() >= set(manifest.migrations):
        raise Problem(
            f"{file} was made by a newer Tocsin, version {manifest.tocsin}. Upgrade this one first."
        )
    for needed in (home.database(), home.secret_key_file()):
        if (name := needed.relative_to(home.folder()).as_posix()) not in manifest.files:
            raise Problem(f"{file} is damaged: it has no {name}.")


def _refuse_if_running() -> None:
    if not home.database().exists():
        return
    with closing(sqlite3.connect(home.database(), timeout=0)) as link:
        try:
            link.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT")
        except sqlite3.DatabaseError as error:  # A damaged database is the usual reason to restore.
            if error.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise Problem(f"The hub in {home.folder()} is running. Stop it first.") from None


@contextmanager
def _home_at(folder: str) -> Iterator[None]:
    real, os.environ["TOCSIN_HOME"] = str(home.folder()), folder
    try:
        yield
    finally:
        os.environ["TOCSIN_HOME"] = real


def _skip_ids(file: Path, manifest: Manifest) -> None:
    """The gap grows with time, so that a second restoring of one backup clears the first one's ids too."""
    age_seconds = max(int((datetime.now(UTC) - manifest.made_at).total_seconds()), 0)
    try:
        with closing(sqlite3.connect(home.database())) as link, link:
            if link.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
                raise sqlite3.DatabaseError
            last = dict(link.execute("SELECT name, seq FROM sqlite_sequence")).get("delivery_delivery", 0)
            last += _IDS_SKIPPED + _IDS_SKIPPED_PER_SECOND * age_seconds
            link.execute("DELETE FROM sqlite_sequence WHERE name = 'delivery_delivery'")
            link.execute("INSERT INTO sqlite_sequence (name, seq) VALUES ('delivery_delivery', ?)", [last])
    except sqlite3.OperationalError:
        raise
    except sqlite3.DatabaseError:
        raise Problem(f"{file} holds a damaged database. Try an earlier backup.") from None


def _load(manifest: Manifest, final_home: Path, actor: str) -> None:
    from django.db import connection

    from tocsin.audit import log
    from tocsin.database import moving, schema
    from tocsin.directory.models import Hub
    from tocsin.operations.models import Backup

    with closing(connection):
        if not choice.url():
            schema.migrate()
        elif connection.introspection.table_names():
            raise Problem(
                f"The database that {choice.VARIABLE} names is not empty, and restore never overwrites one. "
                "Create a new database, and name that."
            )
        else:
            moving.move()
            home.moved_database().write_bytes(b"")  # It only has to say that the hub is elsewhere.
        if manifest.profile:
            Hub.objects.update(profile_name=str(final_home / manifest.profile))
        Backup.objects.create(made_at=manifest.made_at)
        log.record(
            actor, "hub.restored", "hub", f"From the backup of {manifest.made_at:%Y-%m-%d %H:%M:%S %Z}."
        )


def _move_in(stage: Path, folder: Path) -> Path | None:
    """The database goes out first and comes in last, so that no hub can start on a mixture."""
    database = home.database().name
    new = sorted(stage.iterdir(), key=lambda path: path.name.startswith(database))
    old = [
        *folder.glob(f"{database}*"),
        *(folder / path.name for path in new if not path.name.startswith(database)),
    ]
    aside = None
    if old := [path for path in old if path.exists()]:
        aside = Path(tempfile.mkdtemp(prefix=f"{_ASIDE}{datetime.now(UTC):%Y%m%d-}", dir=folder))
        for path in old:
            path.rename(aside / path.name)
    for path in new:
        path.rename(folder / path.name)
    return aside
