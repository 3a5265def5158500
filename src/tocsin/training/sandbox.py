"""Why practice can reach nobody.

Whatever the hub sends or publishes is first a row in its database. Practice runs the console's own code
on a connection that the database itself holds to reading. On that connection alone, temporary tables
take the place of the few that writing an alert changes, and they vanish with it. So no other part of
the hub has to know of practice or filter it out, and a write that nobody foresaw fails.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from pathlib import Path
from typing import Any

from django.apps import apps
from django.core import serializers
from django.core.management.color import no_style
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Model
from django.utils.translation import gettext as _

from tocsin.alerts.models import Preset, SavedArea, Shift
from tocsin.audit.models import Entry
from tocsin.directory.models import Agency, User
from tocsin.errors import Problem

_READ_AS_THEY_ARE = (Preset, SavedArea, Shift)


class NotInPractice(Problem):
    """It would have changed the real hub."""


def is_open() -> bool:
    """Whether this thread's queries go to a sandbox."""
    return getattr(connection, "is_sandbox", False)


@contextmanager
def opened(rows: str, cast: list[Agency | User]) -> Iterator[None]:
    """Inside, the only alerts are those in `rows`, and the only agencies and users those in `cast`."""
    real = connections[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = sealed = _connection_like(real)
    try:
        if sealed.vendor == "sqlite":
            sealed.disable_constraint_checking()  # A temporary table cannot refer to a lasting one.
        with transaction.atomic():
            _shadow([*_kept(through=True), Agency, User])
            for member in cast:
                member.save(force_insert=True)
            for row in serializers.deserialize("json", rows, ignorenonexistent=True):
                row.save(force_insert=True)
            _seal()
            yield
            transaction.set_rollback(True)  # Which also drops whatever waits for a commit.
    except DatabaseError as error:
        if "readonly" not in str(error).replace("-", ""):
            raise
        raise NotInPractice(_("That would change the real hub, so it cannot be done in practice.")) from None
    finally:
        connections[DEFAULT_DB_ALIAS] = real
        sealed.close()


def written() -> str:
    """What the open sandbox holds, as `opened` takes it."""
    assert is_open()
    rows = (row for model in _kept() for row in model._base_manager.all())
    return str(serializers.serialize("json", rows))


def _kept(*, through: bool = False) -> list[type[Model]]:
    models = apps.get_app_config("alerts").get_models(include_auto_created=through)
    return [*(model for model in models if model not in _READ_AS_THEY_ARE), Entry]


def _connection_like(real: BaseDatabaseWrapper) -> BaseDatabaseWrapper:
    settings: dict[str, Any] = deepcopy(real.settings_dict)
    if real.vendor == "sqlite":
        settings["NAME"] = f"{Path(settings['NAME']).as_uri()}?mode=ro"
        settings["OPTIONS"] = {"init_command": "PRAGMA temp_store=MEMORY"}
    settings["OPTIONS"].pop("pool", None)
    sealed = type(real)(settings, DEFAULT_DB_ALIAS)
    # It writes nothing that lasts, so it takes no turn among writers, where it would hold up warnings.
    vars(sealed).update(is_sandbox=True, skips_turn=True)
    return sealed


def _shadow(models: list[type[Model]]) -> None:
    """Both databases look among a connection's temporary tables first."""
    tables = [model._meta.db_table for model in models]
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = '2min'")  # Speech is slow.
            for table in tables:
                cursor.execute(f'CREATE TEMP TABLE "{table}" (LIKE "{table}" INCLUDING ALL) ON COMMIT DROP')
            return
        cursor.execute("SELECT tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY type DESC")
        for table, sql in cursor.fetchall():
            if table in tables and sql.startswith("CREATE TABLE "):
                cursor.execute(sql.replace("TABLE ", "TEMP TABLE ", 1))
            elif table in tables and sql.startswith("CREATE UNIQUE INDEX "):
                cursor.execute(sql.replace("INDEX ", "INDEX temp.", 1))


def _seal() -> None:
    """SQLite's file was opened for reading only. PostgreSQL must first make the temporary tables."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            for sql in connection.ops.sequence_reset_sql(no_style(), _kept()):
                cursor.execute(sql)
            cursor.execute("SET TRANSACTION READ ONLY")
