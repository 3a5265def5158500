"""Reading, a page at a time, the addresses of the people whom an alert's ground concerns."""

from collections.abc import Collection, Iterable, Iterator

from django.db import connection

from tocsin.alerts.scope import Readership
from tocsin.directory.models import Address
from tocsin.tailoring.coverage import Coverage

# Address, medium, recipient, category, language and mask. Plain tuples, as there are millions.
Match = tuple[str, str, int, int | None, str, int]

# The first page is short, so that the first message leaves at once.
_FIRST_PAGE = 500
_PAGE = 5000

_SELECT = """
    SELECT a.value, a.medium, r.id, r.category_id, r.language, r.lon, r.lat, r.everywhere, followed.area_id
    FROM directory_address a
    JOIN directory_recipient r ON r.id = a.recipient_id
    LEFT JOIN directory_recipient_areas followed ON followed.recipient_id = r.id
"""
_RESPONDERS_ADDRESS = """a.value IN (
    SELECT value FROM directory_address WHERE recipient_id IN (
        SELECT id FROM directory_recipient WHERE category_id IN (
            SELECT id FROM directory_category WHERE responder)))
"""

Clause = tuple[str, list[str | float]]


class Audience:
    """A page holds every row of the addresses on it, so that those who share one can be merged."""

    def __init__(
        self, coverage: Coverage, media: Collection[str], readership: Readership | None, *, anywhere: bool
    ) -> None:
        self._coverage = coverage
        self._anywhere = anywhere
        self._clauses = [_among("a.medium", media), _chosen(media)]
        if readership is not None:
            self._clauses.append(_within(readership))
        if not anywhere:
            self._clauses.append(_near(coverage))

    def responders(self) -> list[Match]:
        return self._read((_RESPONDERS_ADDRESS, []))

    def pages(self) -> Iterator[list[Match]]:
        values = Address.objects.order_by("value").values_list("value", flat=True)
        after, size = "", _FIRST_PAGE
        while last := values.filter(value__gt=after)[size : size + 1].first():
            yield self._read(("a.value > %s AND a.value <= %s", [after, last]))
            after, size = last, _PAGE
        yield self._read(("a.value > %s", [after]))

    def _read(self, page: Clause) -> list[Match]:
        where, parameters = _joined("AND", [page, *self._clauses])
        with connection.cursor() as cursor:
            cursor.execute(f"{_SELECT} WHERE {where}", parameters)
            rows = cursor.fetchall()
        if self._anywhere:
            return [(row[0], row[1], row[2], row[3], row[4], self._coverage.whole_alert) for row in rows]
        homes = self._coverage.by_home([row[5] for row in rows], [row[6] for row in rows])
        by_place, all_areas = self._coverage.by_place, self._coverage.everywhere
        return [
            (address, medium, recipient, category, language, mask)
            for (address, medium, recipient, category, language, _, _, everywhere, place), home in zip(
                rows, homes, strict=True
            )
            if (mask := all_areas if everywhere else home | by_place.get(place, 0))
        ]


def _chosen(media: Collection[str]) -> Clause:
    """A choice of media that cannot be met is set aside: it must not cost anyone a warning."""
    served, parameters = _among("own.medium", media)
    # Subscribing in a browser is itself the choice of push.
    sql = f"""r.channels = '' OR a.medium = 'push' OR r.channels LIKE '%%' || a.medium || '%%' OR NOT EXISTS (
        SELECT 1 FROM directory_address own
        WHERE own.recipient_id = r.id AND {served} AND r.channels LIKE '%%' || own.medium || '%%')"""
    return sql, parameters


def _near(coverage: Coverage) -> Clause:
    ways: list[Clause] = [("r.everywhere", []), _among_ids("followed.area_id", coverage.by_place)]
    if coverage.bounds:
        west, south, east, north = coverage.bounds
        ways.append(("r.lon BETWEEN %s AND %s AND r.lat BETWEEN %s AND %s", [west, east, south, north]))
    return _joined("OR", ways)


def _within(readership: Readership) -> Clause:
    groups, _ = _among_ids("group_id", readership.groups)
    member = f"EXISTS (SELECT 1 FROM directory_recipient_groups WHERE recipient_id = r.id AND {groups})"
    return _joined(
        "OR",
        [(member, []), _among_ids("r.id", readership.recipients), _among("a.value", readership.addresses)],
    )


def _among(column: str, values: Collection[str]) -> Clause:
    return f"{column} IN ({', '.join(['%s'] * len(values)) or 'NULL'})", list(values)


def _among_ids(column: str, ids: Iterable[int]) -> Clause:
    """Integers are written out, as there may be more of them than a query can have parameters."""
    return f"{column} IN ({', '.join(f'{one:d}' for one in ids) or 'NULL'})", []


def _joined(operator: str, clauses: list[Clause]) -> Clause:
    sql = f" {operator} ".join(f"({text})" for text, _ in clauses)
    return sql, [value for _, values in clauses for value in values]
