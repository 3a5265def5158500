"""The whole database at one instant, as an SQLite file, while the hub goes on writing."""

from contextlib import closing
from pathlib import Path
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction

from tocsin.database import choice, moving, schema
from tocsin.database.turns import concurrent

_COPY = "snapshot"


def take(file: Path) -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:  # Unlike a copy of its pages, this leaves out what was erased.
            cursor.execute("VACUUM INTO %s", [str(file)])
        return
    settings = choice.sqlite() | {"NAME": file, "OPTIONS": {"init_command": "PRAGMA synchronous=OFF"}}
    connections.settings[_COPY] = connections.configure_settings({"default": settings})["default"]
    try:
        with closing(connections[_COPY]) as copy:
            schema.migrate(_COPY)
            _fill(copy)
    finally:
        del connections[_COPY], connections.settings[_COPY]


def _fill(copy: Any) -> None:
    quote = copy.ops.quote_name
    with concurrent(), connection.cursor() as source, transaction.atomic(_COPY), copy.cursor() as target:
        source.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        source.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
        for table, model in moving.all_tables().items():
            columns = [quote(field.column) for field in moving.stored_fields(model)]
            slots = ", ".join(["%s"] * len(columns))
            target.executemany(
                f"INSERT INTO {quote(table)} ({', '.join(columns)}) VALUES ({slots})",
                moving.rows_for(copy, model, DEFAULT_DB_ALIAS),
            )
            key = [quote(table), model._meta.pk.column]
            source.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)", key)
            if last := source.fetchone()[0]:
                target.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
                target.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
