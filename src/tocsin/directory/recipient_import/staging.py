"""Gathers checked rows in temporary tables, then merges them with a few statements.

Only the merge holds the write lock, so alerts are accepted while a long file is being read.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.db import connection
from django.db.backends.utils import CursorWrapper

from tocsin.directory.models import fold
from tocsin.directory.recipient_import.rows import MEDIA, Person

_PEOPLE_PER_CHUNK = 5000
_TABLES = {
    "staged_person": """code TEXT PRIMARY KEY, name TEXT, category_id BIGINT, language TEXT,
        lat DOUBLE PRECISION, lon DOUBLE PRECISION, everywhere BOOLEAN, channels TEXT""",
    "staged_address": "code TEXT, medium TEXT, value TEXT, PRIMARY KEY (code, medium, value)",
    "staged_area": "code TEXT, area_id BIGINT, PRIMARY KEY (code, area_id)",
    "staged_member": "code TEXT, folded TEXT, PRIMARY KEY (code, folded)",
}
_FIELD_OF_COLUMN = {
    "name": "name",
    "category": "category_id",
    "language": "language",
    "lat": "lat",
    "lon": "lon",
    "areas": "everywhere",
    "channels": "channels",
}


@contextmanager
def staging_area() -> Iterator["Staged"]:
    with connection.cursor() as cursor:
        for table, columns in _TABLES.items():
            cursor.execute(f"CREATE TEMPORARY TABLE {table} ({columns})")
        try:
            yield Staged(cursor)
        finally:
            if not connection.needs_rollback:  # Else the rollback drops them.
                for table in _TABLES:
                    cursor.execute(f"DROP TABLE {table}")


class Staged:
    def __init__(self, cursor: CursorWrapper) -> None:
        self.count = 0
        self._cursor = cursor
        self._groups: dict[str, str] = {}  # Each group's first spelling, by its folded name.

    def add(self, people: Iterator[Person]) -> None:
        while chunk := list(islice(people, _PEOPLE_PER_CHUNK)):
            with self._one_commit():
                self._add_chunk(chunk)
            self.count += len(chunk)

    def count_known(self) -> int:
        self._cursor.execute("SELECT count(*) FROM staged_person JOIN directory_recipient USING (code)")
        return int(self._cursor.fetchone()[0])

    def merge(self, columns: Sequence[str]) -> None:
        """Stores what the file's columns say and leaves the rest. Call it inside a transaction."""
        self._merge_people([field for column, field in _FIELD_OF_COLUMN.items() if column in columns])
        if media := ", ".join(f"'{medium}'" for medium in MEDIA if medium in columns):
            self._replace("directory_address", ["medium", "value"], "staged_address", f"medium IN ({media})")
        if "areas" in columns:
            self._replace("directory_recipient_areas", ["area_id"], "staged_area")
        if "groups" in columns:
            self._insert("directory_group (folded, name)", self._groups.items(), "ON CONFLICT DO NOTHING")
            members = "(SELECT code, id AS group_id FROM staged_member JOIN directory_group USING (folded))"
            self._replace("directory_recipient_groups", ["group_id"], members)

    def _add_chunk(self, people: list[Person]) -> None:
        self._insert(
            "staged_person",
            (
                (p.code, p.name, p.category, p.language, p.lat, p.lon, p.everywhere, p.channels)
                for p in people
            ),
        )
        self._insert("staged_address", ((p.code, *address) for p in people for address in p.addresses))
        self._insert("staged_area", ((p.code, area) for p in people for area in p.areas))
        self._insert(
            "staged_member", ((p.code, key) for p in people for key in set(map(self._group_key, p.groups)))
        )

    def _group_key(self, name: str) -> str:
        folded = fold(name)
        self._groups.setdefault(folded, name)
        return folded

    def _merge_people(self, fields: list[str]) -> None:
        every = ", ".join(["code", *_FIELD_OF_COLUMN.values()])
        changes = ", ".join(f"{field} = excluded.{field}" for field in fields)
        # Without a WHERE, SQLite reads ON CONFLICT as the start of a join.
        self._cursor.execute(
            f"""INSERT INTO directory_recipient ({every}) SELECT {every} FROM staged_person WHERE true
            ON CONFLICT (code) DO {f"UPDATE SET {changes}" if changes else "NOTHING"}"""
        )

    def _replace(self, table: str, fields: list[str], source: str, only: str = "true") -> None:
        """Makes each staged person's rows in `table` those of `source`. Rows that stay are not rewritten."""
        same = " AND ".join(f"wanted.{field} = {table}.{field}" for field in fields)
        self._cursor.execute(
            f"""DELETE FROM {table} WHERE {only} AND recipient_id IN (
                SELECT id FROM directory_recipient WHERE code IN (SELECT code FROM staged_person)
            ) AND NOT EXISTS (
                SELECT 1 FROM directory_recipient AS person JOIN {source} AS wanted USING (code)
                WHERE person.id = {table}.recipient_id AND {same}
            )"""
        )
        self._cursor.execute(
            f"""INSERT INTO {table} (recipient_id, {", ".join(fields)})
            SELECT person.id, {", ".join(f"wanted.{field}" for field in fields)}
            FROM {source} AS wanted JOIN directory_recipient AS person USING (code)
            WHERE true ON CONFLICT DO NOTHING"""
        )

    def _insert(self, target: str, rows: Iterable[tuple[Any, ...]], ending: str = "") -> None:
        if values := list(rows):
            slots = ", ".join(["%s"] * len(values[0]))
            self._cursor.executemany(f"INSERT INTO {target} VALUES ({slots}) {ending}", values)

    @contextmanager
    def _one_commit(self) -> Iterator[None]:
        """A plain BEGIN: Django's `atomic` would take the write lock, which temporary tables do not need."""
        if connection.in_atomic_block:
            yield
            return
        self._cursor.execute("BEGIN")
        try:
            yield
        except BaseException:
            connection.rollback()
            raise
        connection.commit()
