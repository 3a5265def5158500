"""Storing an alert's distinct texts, many at a time: one with hundreds of areas has thousands."""

from datetime import datetime
from functools import cache
from itertools import chain, islice
from operator import attrgetter
from typing import Any

from django.db import connection

from tocsin.alerts import lifecycle
from tocsin.tailoring.wording import Wording

_COPIED = (
    *("language", "subject", "text", "headline", "area", "fingerprint"),
    *("personal_link", "in_scope", "priority", "enveloped"),
)
_COLUMNS = ("plan_id", *_COPIED, "expires_at", "document")
_PER_STATEMENT = 500

Rows = dict[Wording, tuple[Any, ...]]
Turn = tuple[int, datetime]  # The priority and the expiry, which all of a batch share.


class Variants:
    def __init__(self, plan: int) -> None:
        self.stored: dict[Wording, tuple[int, Turn]] = {}  # With each one's id.
        self._plan = plan
        # Equal turns are one object, since comparing times for every letter is slow.
        self._turn = cache(lambda priority, expires_at: (priority, expires_at))
        self._moment = cache(connection.ops.adapt_datetimefield_value)

    def rows(self, wordings: set[Wording]) -> Rows:
        """For those that are not stored yet."""
        copied = attrgetter(*_COPIED)
        return {
            one: (self._plan, *copied(one), self._moment(one.expires_at), _document(one))
            for one in wordings.difference(self.stored)
        }

    def store(self, new: Rows) -> None:
        waiting, slots = iter(new), f"({', '.join(['%s'] * len(_COLUMNS))})"
        with connection.cursor() as cursor:
            while some := list(islice(waiting, _PER_STATEMENT)):
                cursor.execute(
                    f"INSERT INTO delivery_variant ({', '.join(_COLUMNS)}) "
                    f"VALUES {', '.join([slots] * len(some))} RETURNING id",
                    list(chain.from_iterable(new[one] for one in some)),
                )
                # Ids rise in the order of the rows, but may be returned in any.
                for one, (pk,) in zip(some, sorted(cursor.fetchall()), strict=True):
                    self.stored[one] = pk, self._turn(one.priority, one.expires_at)


def _document(wording: Wording) -> bytes:
    return lifecycle.signed(wording.extract) if wording.extract else b""
