"""Writes the recipients as a CSV file that the import reads back."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import TextIO

from django.db.models import QuerySet

from tocsin.directory.area_index import AreaIndex
from tocsin.directory.models import ANY, URL_MEDIA, Address, Recipient
from tocsin.directory.recipient_import import staging
from tocsin.directory.recipient_import.rows import LAYOUT, MEDIA
from tocsin.readers import cells

_PEOPLE_PER_PAGE = 5000
_FIELDS = ("pk", "code", "name", "category__code", "language", "lat", "lon", "everywhere", "channels")
# These hold only digits and signs, and other programs expect them bare.
_NEVER_ESCAPED = {"sms", "voice", "lat", "lon"}


def export_recipients(out: TextIO) -> None:
    staging.merge_accepted()  # Or an import that was cut short would show in part.
    out.writelines(lines(Recipient.objects.all()))


def lines(people: QuerySet[Recipient]) -> Iterator[str]:
    """The file, in pieces."""
    unused = _unused(people)
    columns = [column for column in LAYOUT.columns if column not in unused]
    yield cells.as_csv([columns])
    escaped = (
        [row[c] if c in _NEVER_ESCAPED else cells.escape(row[c]) for c in columns] for row in rows(people)
    )
    while piece := cells.as_csv(islice(escaped, _PEOPLE_PER_PAGE)):
        yield piece


def rows(people: QuerySet[Recipient]) -> Iterator[dict[str, str]]:
    reference = cache(AreaIndex().reference)
    after = ""
    while page := list(
        people.filter(code__gt=after).order_by("code").values_list(*_FIELDS)[:_PEOPLE_PER_PAGE]
    ):
        lists = _lists([person[0] for person in page], reference)
        for pk, code, name, category, language, lat, lon, everywhere, channels in page:
            if everywhere:
                lists[pk, "areas"].append(ANY)
            yield {
                "id": code,
                "name": name,
                "category": category or "",
                "language": language,
                "channels": channels,
                "lat": "" if lat is None else repr(lat),
                "lon": "" if lon is None else repr(lon),
                **{c: cells.LIST_SEPARATOR.join(sorted(lists[pk, c])) for c in (*MEDIA, "areas", "groups")},
            }
        after = page[-1][1]


def _unused(people: QuerySet[Recipient]) -> list[str]:
    """The optional columns that would be empty."""
    users = {medium: people.filter(addresses__medium=medium) for medium in URL_MEDIA}
    users["channels"] = people.exclude(channels="")
    return [column for column, found in users.items() if not found.exists()]


def _lists(people: list[int], reference: Callable[[int], str]) -> dict[tuple[int, str], list[str]]:
    """The items of each list column, by recipient and column."""
    lists = defaultdict(list)
    addresses = Address.objects.filter(recipient__in=people)
    for pk, medium, value in addresses.values_list("recipient", "medium", "value"):
        lists[pk, medium].append(value)
    for pk, area in Recipient.areas.through.objects.filter(recipient__in=people).values_list(
        "recipient", "area"
    ):
        lists[pk, "areas"].append(reference(area))
    members = Recipient.groups.through.objects.filter(recipient__in=people)
    for pk, group in members.values_list("recipient", "group__name"):
        lists[pk, "groups"].append(group)
    return lists
