"""Storing an alert's distinct texts, many at a time: one with hundreds of areas has thousands."""

from collections.abc import Iterable
from functools import cache
from itertools import chain, islice
from operator import attrgetter

from django.db import connection

from tocsin.alerts import lifecycle
from tocsin.tailoring.wording import Wording

_COPIED = (
    *("language", "subject", "text", "headline", "area", "fingerprint"),
    *("personal_link", "in_scope", "priority", "enveloped"),
)
_COLUMNS = ("plan_id", *_COPIED, "expires_at", "document")
_PER_STATEMENT = 500

Rows = dict[Wording, tuple[object, ...]]


def rows(wordings: Iterable[Wording]) -> Rows:
    copied, stored = attrgetter(*_COPIED), cache(connection.ops.adapt_datetimefield_value)
    return {
        one: (*copied(one), stored(one.expires_at), lifecycle.signed(one.extract) if one.extract else b"")
        for one in wordings
    }


def store(plan: int, new: Rows) -> dict[Wording, int]:
    """Returns their ids."""
    ids: list[int] = []
    waiting, slots = iter(new.values()), f"({', '.join(['%s'] * len(_COLUMNS))})"
    with connection.cursor() as cursor:
        while some := [(plan, *row) for row in islice(waiting, _PER_STATEMENT)]:
            cursor.execute(
                f"INSERT INTO delivery_variant ({', '.join(_COLUMNS)}) "
                f"VALUES {', '.join([slots] * len(some))} RETURNING id",
                list(chain.from_iterable(some)),
            )
            # Ids rise in the order of the rows, but may be returned in any.
            ids += sorted(pk for (pk,) in cursor.fetchall())
    return dict(zip(new, ids, strict=True))
