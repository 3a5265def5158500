"""Writers take turns, text sorts by its bytes, JSON keeps its order, and a lost link is made anew."""

import json
from typing import Any

import psycopg
from django.db.backends.postgresql import base, operations, schema
from psycopg.pq import TransactionStatus
from psycopg.types.string import StrDumperUnknown

from tocsin.database.choice import LONGEST_WAIT_SECONDS
from tocsin.database.text import storable

# The number is "tocsin" in ASCII. The lock belongs to one database, and ends with the transaction.
_TAKE_TURN = "SELECT pg_advisory_xact_lock(128021893179758)"
_WRITES = ("INSERT", "UPDATE", "DELETE")
# A process that freezes, or a node that vanishes, must not keep its locks for long.
_SESSION = f"""
    SET lock_timeout = '{LONGEST_WAIT_SECONDS}s'; SET idle_in_transaction_session_timeout = '60s';
    SET tcp_keepalives_idle = 4; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;
    SET tcp_user_timeout = '10s'; SET default_transaction_isolation = 'read committed'; SET jit = off
"""
_SKIP_TURN = "SET LOCAL idle_in_transaction_session_timeout = '10s'"


class _Text(StrDumperUnknown):
    def dump(self, obj: str) -> Any:
        return super().dump(storable(obj))


_DjangoCursor: Any = base.Cursor  # Its stubs lack what it inherits from psycopg.


class _Cursor(_DjangoCursor):  # type: ignore[misc]
    def execute(self, query: Any, params: Any = None, **options: Any) -> Any:
        """A write outside any transaction waits its turn too, or it could land in the middle of one."""
        link = self.connection
        is_alone = link.autocommit and link.pgconn.transaction_status == TransactionStatus.IDLE
        if not (is_alone and isinstance(query, str) and query.lstrip()[:6].upper() in _WRITES):
            return super().execute(query, params, **options)
        super().execute(f"{_TAKE_TURN}; {query}", params, **options)
        self.nextset()
        return self


class _Operations(operations.DatabaseOperations):
    def adapt_json_value(self, value: Any, encoder: Any) -> str:
        return json.dumps(value, cls=encoder)


class _SchemaEditor(schema.DatabaseSchemaEditor):
    def _field_indexes_sql(self, model: Any, field: Any) -> list[Any]:
        """A B-tree refuses a text of over 2,700 bytes, and a sender's long identifier must stop no alert."""
        if not field.db_index or field.unique:
            return []
        using = " USING spgist" if field.get_internal_type() == "TextField" else ""
        return [self._create_index_sql(model, fields=[field], using=using)]  # type: ignore[attr-defined]


class DatabaseWrapper(base.DatabaseWrapper):
    ops_class = _Operations
    SchemaEditorClass = _SchemaEditor
    # jsonb would sort an object's keys and refuse \u0000. SQLite enforces no length.
    data_types = base.DatabaseWrapper.data_types | {"JSONField": "text", "CharField": "varchar"}
    # Planning compares pages of addresses in Python's order, whatever the server's locale.
    data_types_suffix = base.DatabaseWrapper.data_types_suffix | dict.fromkeys(
        ("TextField", "CharField"), 'COLLATE "C"'
    )
    skips_turn = False  # See `turns.concurrent`.

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        link = super().get_new_connection(conn_params | {"cursor_factory": _Cursor, "autocommit": True})
        link.adapters.register_dumper(str, _Text)
        link.execute(_SESSION)
        return link

    def ensure_connection(self) -> None:
        if self.connection is not None and self.connection.closed and not self.in_atomic_block:
            self.connection = None
        super().ensure_connection()

    def _start_transaction_under_autocommit(self) -> None:
        """Django calls this to begin each outermost `atomic`, as it does for SQLite's BEGIN IMMEDIATE."""
        with self.wrap_database_errors:
            try:
                self.connection.execute(f"BEGIN; {_SKIP_TURN if self.skips_turn else _TAKE_TURN}")
            except BaseException:  # Django does not yet count this as a transaction, and would leave it open.
                self.connection.close()
                raise

    def _set_autocommit(self, autocommit: bool) -> None:
        if self.connection.autocommit != autocommit:
            super()._set_autocommit(autocommit)  # type: ignore[misc]

    def is_passing(self, error: BaseException) -> bool:
        """A lost link, a deadlock, a wait too long or a full disk: the same work may succeed later."""
        cause = error.__cause__ or error
        if isinstance(cause, psycopg.errors.ProgramLimitExceeded):
            return False
        lost = (psycopg.InterfaceError, psycopg.errors.IdleInTransactionSessionTimeout)
        return isinstance(cause, (psycopg.OperationalError, *lost))
