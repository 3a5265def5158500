"""Moving a hub from SQLite to PostgreSQL: every row of every model, in one transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import OperationalError, connection, connections, models, transaction

from tocsin import home
from tocsin.database import choice, keys, schema
from tocsin.errors import Problem

_SOURCE = "sqlite"


def move() -> dict[str, int]:
    """Returns how many rows each table has, on both sides. If it fails, both are as they were."""
    tables = all_tables()
    with _source_alone() as source:
        schema.migrate(_SOURCE)
        if strays := set(source.introspection.table_names()) - {*tables, "django_migrations"}:
            raise Problem(
                f"Nothing was moved, as Tocsin does not know these tables: {', '.join(sorted(strays))}."
            )
        with transaction.atomic():
            if connection.introspection.table_names():
                raise Problem(
                    f"Nothing was moved, as the database that {choice.VARIABLE} names is not empty."
                )
            schema.migrate()
            with connection.cursor() as cursor:  # Migrating makes some foreign keys immediate.
                cursor.execute("SET CONSTRAINTS ALL DEFERRED")
            counts = {table: _copy(model) for table, model in sorted(tables.items())}
            _continue_ids(source, tables)
            keys.share()
            with connection.cursor() as cursor:
                cursor.execute(f"ANALYZE {', '.join(map(connection.ops.quote_name, tables))}")
    # A node that is started without the variable must not take up the old hub, and send its queue again.
    home.database().replace(home.moved_database())
    return counts


def all_tables() -> dict[str, type[models.Model]]:
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def stored_fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.local_concrete_fields if not field.generated]


def rows_for(target: Any, model: type[models.Model], source: str) -> Iterator[list[Any]]:
    """The model's rows in one database, as the other stores them."""
    fields = stored_fields(model)
    rows = model._base_manager.using(source).order_by("pk").values_list(*(f.attname for f in fields))
    # Rows that hold files are read a few at a time.
    for row in rows.iterator(20 if any(isinstance(f, models.BinaryField) for f in fields) else 2000):
        yield [_prepared(field, value, target) for field, value in zip(fields, row, strict=True)]


@contextmanager
def _source_alone() -> Iterator[Any]:
    connections.settings[_SOURCE] = connections.configure_settings({"default": choice.sqlite()})["default"]
    source = connections[_SOURCE]
    try:
        with source.cursor() as cursor:
            cursor.execute("PRAGMA busy_timeout = 0")
            try:  # SQLite leaves WAL mode only when nobody else has the file open.
                cursor.execute("PRAGMA journal_mode = DELETE")
            except OperationalError:
                raise Problem("The hub is running. Stop it first, so that no alert is left behind.") from None
            cursor.execute("PRAGMA locking_mode = EXCLUSIVE")
            cursor.execute("BEGIN EXCLUSIVE")
            cursor.execute("COMMIT")
        yield source
    finally:
        source.close()


def _copy(model: type[models.Model]) -> int:
    quote, target = connection.ops.quote_name, connections["default"]
    columns = ", ".join(quote(field.column) for field in stored_fields(model))
    with (
        target.wrap_database_errors,
        target.cursor() as cursor,
        cursor.cursor.copy(f"COPY {quote(model._meta.db_table)} ({columns}) FROM STDIN") as stream,
    ):
        for row in rows_for(target, model, _SOURCE):
            stream.write_row(row)
    had, has = model._base_manager.using(_SOURCE).count(), model._base_manager.count()
    if had != has:
        raise Problem(f"Nothing was moved: {model._meta.db_table} has {had:,} rows, but {has:,} arrived.")
    return has


def _prepared(field: Any, value: Any, target: Any) -> Any:
    if (value is None and field.null) or isinstance(value, bytes):
        return value
    return field.get_db_prep_value(value, target)


def _continue_ids(source: Any, tables: dict[str, type[models.Model]]) -> None:
    """From the highest id ever given, not the highest left: links that went out still name deleted rows."""
    with source.cursor() as cursor:
        cursor.execute("SELECT name, seq FROM sqlite_sequence WHERE seq > 0")
        highest = cursor.fetchall()
    with connection.cursor() as cursor:
        for table, last in highest:
            if table in tables:
                key = [connection.ops.quote_name(table), tables[table]._meta.pk.column]
                cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [*key, last])
