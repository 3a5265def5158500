"""Writes checked people into the directory, with a few statements for thousands."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db import connection

from tocsin.directory import bulk
from tocsin.directory.models import Area, Category, Group, Recipient, fold
from tocsin.directory.recipient_import.rows import MEDIA, Person

_FIELD_OF_COLUMN = {
    "name": "name",
    "category": "category_id",
    "language": "language",
    "lat": "lat",
    "lon": "lon",
    "areas": "everywhere",
    "channels": "channels",
}


def known_codes(people: Sequence[Person]) -> set[str]:
    found = bulk.write(
        "SELECT code FROM directory_recipient WHERE code IN ({values})", ((p.code,) for p in people)
    )
    return {code for (code,) in found}


def merge(people: Sequence[Person], columns: Collection[str]) -> None:
    """Stores what the columns say and leaves the rest. Call it inside a transaction."""
    newest = Recipient.objects.order_by("pk").values_list("pk", flat=True).last() or 0
    ids = _merge_people(people, columns)
    known = [pk for pk in ids if pk <= newest]
    everyone = list(zip(ids, people, strict=True))
    if media := ", ".join(f"'{medium}'" for medium in MEDIA if medium in columns):
        addresses = [(pk, medium, value) for pk, person in everyone for medium, value in person.addresses]
        _replace("directory_address", "medium, value", addresses, known, f"medium IN ({media})")
    if "areas" in columns:
        areas = _still_there(Area, {area for person in people for area in person.areas})
        followed = [(pk, area) for pk, person in everyone for area in person.areas if area in areas]
        _replace("directory_recipient_areas", "area_id", followed, known)
    if "groups" in columns:
        groups = _groups([name for person in people for name in person.groups])
        members = [(pk, groups[name]) for pk, person in everyone for name in person.groups]
        _join(members, known)


def _merge_people(people: Sequence[Person], columns: Collection[str]) -> list[int]:
    """Returns each one's id."""
    categories = _still_there(Category, {person.category for person in people if person.category})
    changed = ["code", *(field for column, field in _FIELD_OF_COLUMN.items() if column in columns)]
    ids = bulk.write(
        f"""INSERT INTO directory_recipient (code, {", ".join(_FIELD_OF_COLUMN.values())}) {{values}}
        ON CONFLICT (code) DO UPDATE SET {", ".join(f"{f} = excluded.{f}" for f in changed[1:] or changed)}
        RETURNING code, id""",
        (
            (
                *(p.code, p.name, p.category if p.category in categories else None),
                *(p.language, p.lat, p.lon, p.everywhere, p.channels),
            )
            for p in people
        ),
    )
    by_code = dict(ids)
    return [by_code[person.code] for person in people]


def _still_there(model: type[Area | Category], ids: set[int]) -> set[int]:
    """One may have been removed since the rows were checked."""
    return set(model.objects.filter(pk__in=ids).values_list("pk", flat=True))


def _groups(names: list[str]) -> dict[str, int]:
    """A new group is spelt as it first was."""
    folded = {name: fold(name) for name in dict.fromkeys(names)}
    bulk.write("INSERT INTO directory_group (name, folded) {values} ON CONFLICT DO NOTHING", folded.items())
    ids = dict(Group.objects.filter(folded__in=folded.values()).values_list("folded", "pk"))
    return {name: ids[key] for name, key in folded.items()}


def _join(members: list[tuple[int, int]], known: list[int]) -> None:
    """A list that knows nothing of an agency's own group must not empty it, so those are only added to."""
    owned = set(Group.objects.exclude(agency=None).values_list("pk", flat=True))
    shared = [row for row in members if row[1] not in owned]
    only = "group_id IN (SELECT id FROM directory_group WHERE agency_id IS NULL)"
    _replace("directory_recipient_groups", "group_id", shared, known, only if owned else "true")
    bulk.write(
        "INSERT INTO directory_recipient_groups (recipient_id, group_id) {values} ON CONFLICT DO NOTHING",
        (row for row in members if row[1] in owned),
    )


def _replace(
    table: str, fields: str, wanted: Sequence[tuple[Any, ...]], known: list[int], only: str = "true"
) -> None:
    """Makes these people's rows in the table the wanted ones. Rows that stay are not rewritten."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT id, recipient_id, {fields} FROM {table} "
            f"WHERE recipient_id IN ({bulk.listed(known)}) AND {only}"
        )
        stored = {row[1:]: row[0] for row in cursor.fetchall()}
        new = [row for row in dict.fromkeys(wanted) if stored.pop(row, None) is None]
        cursor.execute(f"DELETE FROM {table} WHERE id IN ({bulk.listed(stored.values())})")
    bulk.write(f"INSERT INTO {table} (recipient_id, {fields}) {{values}}", new)
