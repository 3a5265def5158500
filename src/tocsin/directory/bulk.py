"""Many rows in few statements. The ORM would cost ten times as much as the database."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any, TypeVar

from django.db import connection
from pydantic_core import from_json

T = TypeVar("T")

_PER_STATEMENT = 500


def write(statement: str, rows: Iterable[Sequence[Any]], shared: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    """Puts the rows where the statement says {values}, and returns whatever it returns.

    `shared` are the statement's own parameters, which come before the rows.
    """
    rows = list(rows)
    return _write(statement, list(chain.from_iterable(rows)), len(rows[0]), shared) if rows else []


def write_columns(statement: str, columns: Sequence[Sequence[Any]], shared: Sequence[Any]) -> list[Any]:
    """As `write`, for rows that come by column."""
    values: list[Any] = [None] * (len(columns) * len(columns[0]))
    for position, one in enumerate(columns):
        values[position :: len(columns)] = one
    return _write(statement, values, len(columns), shared)


def _write(statement: str, values: list[Any], width: int, shared: Sequence[Any]) -> list[tuple[Any, ...]]:
    returned = []
    with connection.cursor() as cursor:
        for start in range(0, len(values), width * _PER_STATEMENT):
            some = values[start : start + width * _PER_STATEMENT]
            sql = statement.format(values=_slots(width, len(some) // width, connection.vendor))
            parameters = [*shared, *some]
            if connection.vendor == "sqlite":
                # Django would rewrite each of thousands of placeholders, every time.
                with connection.wrap_database_errors:
                    returned += connection.connection.execute(
                        sql.replace("%s", "?", len(shared)), parameters
                    ).fetchall()
            else:
                cursor.execute(sql, parameters)
                returned += cursor.fetchall() if cursor.description else ()
    return returned


def read_columns(values: Sequence[str], source: str, parameters: Sequence[Any]) -> list[list[Any]]:
    """SELECT values FROM source, for texts and integers, in no promised order. Rows cost twice as much."""
    is_sqlite = connection.vendor == "sqlite"
    named = ", ".join(f"{value} AS c{n}" for n, value in enumerate(values))
    arrays = ", ".join(
        f"{'json_group_array' if is_sqlite else 'array_agg'}(c{n})" for n in range(len(values))
    )
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {arrays} FROM (SELECT {named} FROM {source}) AS found", parameters)
        return [from_json(array) if is_sqlite else array or [] for array in cursor.fetchone()]


def ahead(reads: Iterator[T]) -> Iterator[T]:
    """Has another core read the next while the caller works on the last."""
    if connection.in_atomic_block:  # Another connection would not see what this one has written.
        yield from reads
        return
    with ThreadPoolExecutor(1) as reader:
        try:
            coming = reader.submit(lambda: next(reads, None))
            while (read := coming.result()) is not None:
                coming = reader.submit(lambda: next(reads, None))
                yield read
        finally:
            reader.submit(lambda: connection.close())


def column(rows: Iterable[Sequence[Any]], position: int) -> list[Any]:
    return list(map(itemgetter(position), rows))


def picked(columns: Iterable[list[Any]], positions: list[int]) -> list[list[Any]]:
    return [list(map(one.__getitem__, positions)) for one in columns]


def listed(ids: Collection[int]) -> str:
    """For IN (...). Integers are written out, as there may be more than a query can have parameters."""
    return ",".join(map(int.__repr__, ids)) or "NULL"


@lru_cache(maxsize=64)
def _slots(width: int, count: int, vendor: str) -> str:
    row = ",".join(["?" if vendor == "sqlite" else "%s"] * width)
    return "VALUES " + ",".join([f"({row})"] * count)
