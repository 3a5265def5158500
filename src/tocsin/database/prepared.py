"""For what is asked many times a second. Building a query costs ten times as much as running it."""

from collections.abc import Callable
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple, ParamSpec, TypeAlias

from django.db import connection
from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

P = ParamSpec("P")
Rows: TypeAlias = "QuerySet[Any, Any]"


class _Slot(NamedTuple):
    argument: int
    item: int | None = None


def prepared(build: Callable[P, Rows]) -> Callable[P, list[tuple[Any, ...]]]:
    """Calls `build` once for each shape of arguments, with stand-ins, and from then on runs its SQL.

    So `build` must not read the clock, and may branch only on an argument that is a bool. Arguments go
    by position, and may be lists. Rows come as the driver gives them.
    """

    @lru_cache(maxsize=64)
    def compiled(shape: tuple[bool | range | None, ...], _vendor: str) -> tuple[str, tuple[Any, ...]]:
        untyped: Any = build
        sql, parameters = untyped(*map(_stand_in, range(len(shape)), shape)).query.sql_with_params()
        return sql, parameters

    def run(*given: P.args, **_: P.kwargs) -> list[tuple[Any, ...]]:
        sql, parameters = compiled(tuple(map(_shape, given)), connection.vendor)
        with connection.cursor() as cursor:
            cursor.execute(sql, [_filled(one, given) for one in parameters])
            return list(cursor.fetchall())

    return run


def _shape(value: object) -> bool | range | None:
    if isinstance(value, list):
        return range(len(value))
    return value if isinstance(value, bool) else None


def _stand_in(argument: int, shape: bool | range | None) -> object:
    if isinstance(shape, range):
        return [RawSQL("%s", [_Slot(argument, item)]) for item in shape]
    return RawSQL("%s", [_Slot(argument)]) if shape is None else shape


def _filled(parameter: Any, given: tuple[Any, ...]) -> Any:
    if not isinstance(parameter, _Slot):
        return parameter
    value = given[parameter.argument] if parameter.item is None else given[parameter.argument][parameter.item]
    return connection.ops.adapt_datetimefield_value(value) if isinstance(value, datetime) else value
