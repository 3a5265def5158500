"""Finding the recipients whom an alert's ground concerns, and what sets each apart from the others."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tocsin.alerts.scope import Readership
from tocsin.directory.bulk import listed, read_columns
from tocsin.tailoring.coverage import Coverage

Clause = tuple[str, Sequence[str | float]]

# Degrees are read as whole numbers. Those that were written with up to 12 decimals come back exactly.
_STEPS_A_DEGREE = 1e12
_IN_STEPS = f"CAST(round({{}} * {_STEPS_A_DEGREE}) AS BIGINT)"
# Where one id in so many is on the rolls, a table of them all is small, and far quicker than a search.
_DENSE = 4


@dataclass(frozen=True, eq=False, slots=True)
class Standing:
    """One object serves all the people whom it describes."""

    category: int | None
    language: str
    mask: int
    media: str  # Those that they chose; empty means all.
    is_reader: bool  # False for one who is in the alert's scope only by an address that it names.


class Roll(NamedTuple):
    """In order of id. Someone who follows several of the alert's places comes once for each."""

    recipients: NDArray[np.int64]
    standings: NDArray[np.object_]


class Register:
    """Rolls of rising ids, made ready for looking people up."""

    def __init__(self, *rolls: Roll) -> None:
        self.recipients, self._standings = ids, _ = Roll(*map(np.concatenate, zip(*rolls, strict=True)))
        self._ranks: NDArray[np.intp] | None = None
        if len(ids) and ids[-1] - ids[0] < _DENSE * len(ids):
            self._ranks = np.bincount(ids - (ids[0] - 1)).cumsum()

    def find(self, recipients: Sequence[int]) -> tuple[NDArray[np.intp], NDArray[np.object_]]:
        """Each standing of the given recipients, with the position of the one that it belongs to."""
        wanted = np.array(recipients, dtype=np.int64)
        starts = self._count_below(wanted)
        counts = self._count_below(wanted + 1) - starts
        positions = np.arange(len(wanted)).repeat(counts)
        nth = np.arange(len(positions)) - (counts.cumsum() - counts)[positions]
        return positions, self._standings[starts[positions] + nth]

    def _count_below(self, ids: NDArray[np.int64]) -> NDArray[np.intp]:
        if self._ranks is None:
            return self.recipients.searchsorted(ids)
        return self._ranks.take(ids - int(self.recipients[0]), mode="clip")


class Census:
    def __init__(
        self, coverage: Coverage, media: Collection[str], readership: Readership | None, *, anywhere: bool
    ) -> None:
        self.has_limits = False  # Whether any standing so far rules out some of its people's addresses.
        self._coverage = coverage
        self._anywhere = anywhere
        self._chosen = _chosen(media)
        self._is_reader = "1" if readership is None else _is_reader(readership)
        self._clauses = [] if anywhere else [_near(coverage)]
        if readership is not None:
            named, addresses = among("value", readership.addresses)
            holders = f"r.id IN (SELECT recipient_id FROM directory_address WHERE {named})"
            self._clauses.append((f"{self._is_reader} OR {holders}", addresses))
        self._standing = cache(Standing)
        self._standing_of = cache(self._work_out)

    def read(self, whom: str) -> list[list[Any]]:
        """What `roll` needs. `whom` is a condition on the recipient, r."""
        where, parameters = _joined("AND", [(whom, []), *self._clauses])
        return read_columns(
            [
                *("r.id", _IN_STEPS.format("r.lon"), _IN_STEPS.format("r.lat")),
                "CASE WHEN r.everywhere THEN 0 ELSE followed.area_id END",
                *("r.category_id", "r.language", self._chosen[0], self._is_reader),
            ],
            f"""directory_recipient r
            LEFT JOIN directory_recipient_areas followed ON followed.recipient_id = r.id WHERE {where}""",
            [*self._chosen[1], *parameters],
        )

    def roll(self, columns: list[list[Any]]) -> Roll:
        ids, lons, lats, *traits = columns
        position = (np.array(steps, dtype=float) / _STEPS_A_DEGREE for steps in (lons, lats))
        homes = [0] * len(ids) if self._anywhere else self._coverage.number_homes(*position)
        standings = np.fromiter(map(self._standing_of, homes, *traits), object, len(ids))
        recipients, concerned = np.array(ids, dtype=np.int64), np.flatnonzero(standings)
        concerned = concerned[recipients[concerned].argsort(kind="stable")]
        return Roll(recipients[concerned], standings[concerned])

    def _work_out(
        self, home: int, place: int | None, category: int | None, language: str, media: str, is_reader: int
    ) -> Standing | None:
        """The place 0 is everywhere."""
        if self._anywhere:
            mask = self._coverage.whole_alert
        elif place == 0:
            mask = self._coverage.everywhere
        else:
            mask = self._coverage.home_masks[home] | (self._coverage.by_place.get(place, 0) if place else 0)
        self.has_limits |= bool(media) or not is_reader
        return self._standing(category, language, mask, media, bool(is_reader)) if mask else None


def among(column: str, values: Collection[str]) -> Clause:
    return f"{column} IN ({', '.join(['%s'] * len(values)) or 'NULL'})", list(values)


def _chosen(media: Collection[str]) -> Clause:
    """A choice of media that cannot be met is set aside: it must not cost anyone a warning."""
    served, parameters = among("own.medium", media)
    sql = f"""CASE WHEN r.channels <> '' AND EXISTS (
        SELECT 1 FROM directory_address own
        WHERE own.recipient_id = r.id AND {served} AND r.channels LIKE '%%' || own.medium || '%%'
    ) THEN r.channels ELSE '' END"""
    return sql, parameters


def _near(coverage: Coverage) -> Clause:
    ways: list[Clause] = [("r.everywhere", []), (f"followed.area_id IN ({listed(coverage.by_place)})", [])]
    if coverage.bounds:
        west, south, east, north = coverage.bounds
        ways.append(("r.lon BETWEEN %s AND %s AND r.lat BETWEEN %s AND %s", [west, east, south, north]))
    return _joined("OR", ways)


def _is_reader(readership: Readership) -> str:
    return f"""(r.id IN ({listed(readership.recipients)}) OR EXISTS (
        SELECT 1 FROM directory_recipient_groups
        WHERE recipient_id = r.id AND group_id IN ({listed(readership.groups)})))"""


def _joined(operator: str, clauses: list[Clause]) -> Clause:
    sql = f" {operator} ".join(f"({text})" for text, _ in clauses)
    return sql, [value for _, values in clauses for value in values]
