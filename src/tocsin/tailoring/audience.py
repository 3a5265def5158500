"""Reading, a page at a time, the addresses of the people whom an alert's ground concerns.

Addresses are read in their own order, in which their holders lie all over the database. So only for the first
pages are the holders looked up. For the rest, one pass over all recipients is several times quicker.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from tocsin.alerts.scope import Readership
from tocsin.directory.bulk import ahead, listed, picked, read_columns
from tocsin.directory.models import Address, Recipient
from tocsin.tailoring.census import Census, Clause, Register, Standing, among
from tocsin.tailoring.coverage import Coverage

# The first message leaves at once, and the sender has enough to do until that pass is over.
_FIRST_PAGES = (500, 2500, 10_000)
_PAGE = 15_000
_RECIPIENTS_A_STEP = 40_000

_OF_RESPONDERS = """value IN (
    SELECT value FROM directory_address WHERE recipient_id IN (
        SELECT id FROM directory_recipient WHERE category_id IN (
            SELECT id FROM directory_category WHERE responder)))
"""


class _Page(NamedTuple):
    addresses: list[str]
    media: list[str]
    recipients: list[int]


class Matches(NamedTuple):
    """Columns of one length. With millions of rows, an object for each would show."""

    addresses: list[str]
    media: list[str]
    recipients: list[int]
    standings: list[Standing]

    def at(self, positions: list[int]) -> "Matches":
        return Matches(*picked(self, positions))


class Audience:
    """A page holds every row of the addresses on it, so that those who share one can be merged."""

    def __init__(
        self, coverage: Coverage, media: Collection[str], readership: Readership | None, *, anywhere: bool
    ) -> None:
        self._census = Census(coverage, media, readership, anywhere=anywhere)
        self._served = among("medium", media)
        self._named = set(readership.addresses if readership else ())

    def responders(self) -> Matches:
        return self._looked_up(self._read((_OF_RESPONDERS, []), "ORDER BY value"))

    def pages(self) -> Iterator[Matches]:
        """Some are empty, so that a long search can give way to a more urgent alert."""
        after = ""
        for size in _FIRST_PAGES:
            page, after = self._page_after(after, size)
            yield self._looked_up(page)
            if not after:
                return
        rolls = []
        for columns in ahead(map(self._census.read, _all_recipients())):
            rolls.append(self._census.roll(columns))
            yield Matches([], [], [], [])
        register = Register(*rolls)
        yield from ahead(self._matches(page, register) for page in self._pages_after(after, register))

    def _pages_after(self, after: str, register: Register) -> Iterator[_Page]:
        if len(register.recipients) <= _PAGE:
            # Comparing an expression keeps the database from walking all the addresses after all.
            theirs = f"recipient_id IN ({listed(register.recipients.tolist())}) AND value || '' > %s"
            yield self._read((theirs, [after]), "ORDER BY value || ''")
            return
        while after:
            page, after = self._page_after(after, _PAGE)
            yield page

    def _looked_up(self, page: _Page) -> Matches:
        holders = self._census.read(f"r.id IN ({listed(page.recipients)})")
        return self._matches(page, Register(self._census.roll(holders)))

    def _matches(self, page: _Page, register: Register) -> Matches:
        positions, standings = register.find(page.recipients)
        if not np.array_equal(positions, np.arange(len(page.recipients))):
            page = _Page(*picked(page, positions.tolist()))
        found = Matches(*page, standings.tolist())
        if not self._census.has_limits:
            return found
        return found.at([n for n, match in enumerate(zip(*found, strict=True)) if self._is_open(*match)])

    def _is_open(self, address: str, medium: str, _: int, standing: Standing) -> bool:
        # Subscribing in a browser is itself the choice of push.
        is_chosen = not standing.media or medium == "push" or medium in standing.media
        return is_chosen and (standing.is_reader or address in self._named)

    def _page_after(self, after: str, size: int) -> tuple[_Page, str]:
        """With the address that it ends at, which is empty if there are no more."""
        values = Address.objects.order_by("value").values_list("value", flat=True)
        if last := values.filter(value__gt=after)[size : size + 1].first():
            return self._read(("value > %s AND value <= %s", [after, last]), "ORDER BY value"), last
        return self._read(("value > %s", [after]), "ORDER BY value"), ""

    def _read(self, which: Clause, ending: str) -> _Page:
        source = f"directory_address WHERE {which[0]} AND {self._served[0]} {ending}"
        return _Page(
            *read_columns(["value", "medium", "recipient_id"], source, [*which[1], *self._served[1]])
        )


def _all_recipients() -> Iterator[str]:
    """Conditions that each take in the next so many."""
    ids, after = Recipient.objects.order_by("pk").values_list("pk", flat=True), 0
    while last := ids.filter(pk__gt=after)[_RECIPIENTS_A_STEP : _RECIPIENTS_A_STEP + 1].first():
        yield f"r.id > {after} AND r.id <= {last}"
        after = last
    yield f"r.id > {after}"
