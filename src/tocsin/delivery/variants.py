"""Storing an alert's distinct texts, many at a time: one with hundreds of areas has thousands."""

from collections import defaultdict
from datetime import datetime
from functools import cache
from operator import attrgetter
from typing import Any

from django.db import connection

from tocsin.alerts import lifecycle
from tocsin.delivery.ledger import Entry
from tocsin.directory import bulk
from tocsin.tailoring.wording import Wording

_COPIED = (
    *("language", "subject", "text", "headline", "area", "fingerprint"),
    *("personal_link", "in_scope", "priority", "enveloped"),
)
_COLUMNS = ("plan_id", *_COPIED, "expires_at", "document")

Rows = dict[Wording, tuple[Any, ...]]
Turn = tuple[int, datetime]  # The priority and the expiry, which all of a batch share.


class Variants:
    def __init__(self, plan: int) -> None:
        self.stored: dict[Wording, tuple[int, Turn]] = {}  # With each one's id.
        self._plan = plan
        self._turn_of: dict[int, Turn] = {}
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
        ids = bulk.write(
            f"INSERT INTO delivery_variant ({', '.join(_COLUMNS)}) {{values}} RETURNING id", new.values()
        )
        # Ids rise in the order of the rows, but may be returned in any.
        for one, (pk,) in zip(new, sorted(ids), strict=True):
            self.stored[one] = pk, (turn := self._turn(one.priority, one.expires_at))
            self._turn_of[pk] = turn

    def ids_of(self, wordings: list[Wording]) -> list[int]:
        return bulk.column(map(self.stored.__getitem__, wordings), 0)

    def by_turn(self, entries: list[Entry]) -> dict[Turn, list[Entry]]:
        if self._turn.cache_info().currsize == 1:
            return {self._turn_of[entries[0][2]]: entries} if entries else {}
        shares: dict[Turn, list[Entry]] = defaultdict(list)
        share_of = {pk: shares[self._turn_of[pk]] for pk in dict.fromkeys(bulk.column(entries, 2))}
        for entry in entries:
            share_of[entry[2]].append(entry)
        return shares


def _document(wording: Wording) -> bytes:
    return lifecycle.signed(wording.extract) if wording.extract else b""
