"""Bringing the tables up to date. Of several processes that start together, one does it and the rest wait."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.apps import apps
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from tocsin import home
from tocsin.database.choice import LONGEST_WAIT_SECONDS
from tocsin.errors import Problem


def exists() -> bool:
    return MigrationRecorder(connections[DEFAULT_DB_ALIAS]).has_table()


def migrate(alias: str = DEFAULT_DB_ALIAS) -> None:
    executor = MigrationExecutor(connections[alias])
    if executor.loader.applied_migrations.keys() - executor.loader.disk_migrations.keys():
        raise Problem("A newer Tocsin has changed this hub's tables. Upgrade this one, or restore a backup.")
    if _is_behind(executor):
        with _alone(alias):
            executor = MigrationExecutor(connections[alias])
            if not executor.recorder.has_table():
                _create(executor)
            elif _is_behind(executor):
                executor.migrate(executor.loader.graph.leaf_nodes())


def _create(executor: MigrationExecutor) -> None:
    """Straight from the models, in one transaction. Replaying every migration takes ten times as long."""
    with executor.connection.schema_editor() as editor:
        editor.create_model(MigrationRecorder.Migration)
        for model in apps.get_models():
            editor.create_model(model)
        for app, name in executor.loader.graph.nodes:
            executor.recorder.record_applied(app, name)


def _is_behind(executor: MigrationExecutor) -> bool:
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


@contextmanager
def _alone(alias: str) -> Iterator[None]:
    link = connections[alias]
    if link.vendor == "sqlite":
        # Django cannot alter SQLite's tables inside a transaction, so an empty database serves as the lock.
        with closing(sqlite3.connect(home.folder() / "migration.lock", LONGEST_WAIT_SECONDS)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    with transaction.atomic(alias):
        if (encoding := link.connection.info.parameter_status("server_encoding")) != "UTF8":
            raise Problem(f"The database's encoding is {encoding}. Create it with the encoding UTF8.")
        yield
