"""Starts Django on the hub's home. Models can be imported only after this."""

import os

from tocsin import home
from tocsin.errors import Problem


def open_hub() -> None:
    if not home.database().exists():
        raise Problem(f"There is no hub in {home.folder()}. Run `tocsin init`, or set TOCSIN_HOME.")
    home.read_key(home.secret_key_file())
    start_django()
    _migrate()


def create_hub() -> None:
    try:
        home.create_keys()
    except OSError as error:
        raise Problem(f"The hub's folder {home.folder()} cannot be made: {error.strerror}.") from error
    start_django()
    _migrate()


def start_django() -> None:
    import django

    for variable in ("TOCSIN_DATABASE_URL", "TOCSIN_BROKER_URL"):
        if os.environ.get(variable):  # Ignored, it would leave each machine with a hub of its own.
            raise Problem(f"{variable} is set, but this version runs on one machine, with SQLite. Unset it.")
    os.environ["DJANGO_SETTINGS_MODULE"] = "tocsin.settings"
    django.setup()


def _migrate() -> None:
    from django.db import connection
    from django.db.migrations.executor import MigrationExecutor

    executor = MigrationExecutor(connection)
    latest = executor.loader.graph.leaf_nodes()
    if executor.migration_plan(latest):
        executor.migrate(latest)
