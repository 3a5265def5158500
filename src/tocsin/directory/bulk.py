"""Many rows in few statements. The ORM would cost ten times as much as the database."""

import json
from collections.abc import Collection, Iterable, Sequence
from functools import lru_cache
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from django.db import connection

_PER_STATEMENT = 500


def write(statement: str, rows: Iterable[Sequence[Any]], shared: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    """Puts the rows where the statement says {values}, and returns whatever it returns.

    `shared` are the statement's own parameters, which come before the rows.
    """
    waiting, returned = iter(rows), []
    with connection.cursor() as cursor:
        while some := list(islice(waiting, _PER_STATEMENT)):
            sql = statement.format(values=_slots(len(some[0]), len(some), connection.vendor))
            parameters = [*shared, *chain.from_iterable(some)]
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
        return [json.loads(array) if is_sqlite else array or [] for array in cursor.fetchone()]


def column(rows: Iterable[Sequence[Any]], position: int) -> list[Any]:
    return list(map(itemgetter(position), rows))


def listed(ids: Collection[int]) -> str:
    """For IN (...). Integers are written out, as there may be more than a query can have parameters."""
    return ",".join(map(int.__repr__, ids)) or "NULL"


@lru_cache(maxsize=64)
def _slots(width: int, count: int, vendor: str) -> str:
    row = ",".join(["?" if vendor == "sqlite" else "%s"] * width)
    return "VALUES " + ",".join([f"({row})"] * count)
