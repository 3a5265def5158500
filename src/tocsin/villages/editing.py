"""Changing a village, by the same rules for a file's row and a form."""

from collections.abc import Mapping
from functools import cached_property

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.desk import texts
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.faults import BreaksRules, Fault, blaming
from tocsin.directory.models import Recipient
from tocsin.directory.surroundings import Surroundings
from tocsin.errors import Problem
from tocsin.readers import cells, coordinates
from tocsin.villages.models import Contact, Device, Village

COLUMNS = ("id", "name", "lat", "lon", "area", "primary", "alternate", "neighbours", "devices")
Values = Mapping[str, str]
_LISTS = ("primary", "alternate", "neighbours", "devices")
_AT_ONCE = 1000


class Editor:
    """Checks in memory and stores in bulk, so that a large file does not keep warnings from the database.

    A column that is absent stays as it is.
    """

    def __init__(self) -> None:
        self.villages = {village.code: village for village in Village.objects.all()}
        self._described: dict[str, Values] = {}
        responders = Recipient.objects.filter(category__responder=True)
        self._responders = dict(responders.values_list("code", "pk"))
        contacts = Contact.objects.values_list("recipient", "village__code", "is_alternate")
        # Who holds each contact and device: a village's id, and its column.
        self._holders: dict[int | str, tuple[str, str]] = {
            person: (code, "alternate" if is_alternate else "primary")
            for person, code, is_alternate in contacts
        }
        self._holders |= {
            name: (code, "devices") for name, code in Device.objects.values_list("name", "village__code")
        }
        self._claims: dict[int | str, tuple[str, str]] = {}
        self._neighbours: list[tuple[str, str]] = []

    @cached_property
    def _areas(self) -> AreaIndex:
        return AreaIndex()

    @cached_property
    def _surroundings(self) -> Surroundings:
        return Surroundings()

    def describe(self, values: Values) -> Village:
        with blaming("id"):
            cells.refuse_rounded(values["id"])
            village = self.villages.get(values["id"]) or Village(code=_label(values["id"]))
        with blaming("name"):
            village.name = _label(values.get("name") or village.name or village.code)
        for column, read in (("lat", coordinates.latitude), ("lon", coordinates.longitude)):
            with blaming(column):
                if column in values:
                    setattr(village, column, read(values[column]) if values[column] else None)
        if (village.lat is None) != (village.lon is None):
            raise BreaksRules([Fault("lat", _("Give both lat and lon, or neither."))])
        if "lat" in values and village.lat is not None and village.lon is not None:
            with blaming("lat"):
                self._surroundings.check(village.lat, village.lon)
        with blaming("area"):
            if "area" in values:
                village.area_id = self._areas.find(values["area"]) if values["area"] else None
        self.villages[village.code], self._described[village.code] = village, values
        return village

    def connect(self, code: str) -> None:
        """Once all are described, so that a file can name a later row, or move a contact."""
        for column in _LISTS:
            with blaming(column):
                for item in map(_label, dict.fromkeys(cells.split(self._described[code].get(column, "")))):
                    if column == "devices" and item not in self._holders and {",", ";"} & set(item):
                        raise Problem(_("Separate several devices with |."))
                    if column != "neighbours":
                        self._claim(
                            item if column == "devices" else self._responder(item), item, code, column
                        )
                    elif item == code or item not in self.villages:
                        raise Problem(_("There is no other village with the id %s.") % cells.quoted(item))
                    else:
                        self._neighbours.append((code, item))

    def store(self) -> None:
        changed = [self.villages[code] for code in self._described]
        fields = ["name", "lat", "lon", "area"]
        Village.objects.bulk_create(
            changed, _AT_ONCE, update_conflicts=True, unique_fields=["code"], update_fields=fields
        )
        pk, links = {code: village.pk for code, village in self.villages.items()}, Village.neighbours.through

        def replaced(column: str) -> list[int]:
            return [pk[code] for code, values in self._described.items() if column in values]

        Contact.objects.filter(village__in=replaced("primary"), is_alternate=False).delete()
        Contact.objects.filter(village__in=replaced("alternate"), is_alternate=True).delete()
        Device.objects.filter(village__in=replaced("devices")).delete()
        links.objects.filter(from_village__in=replaced("neighbours")).delete()
        claims = self._claims.items()
        Contact.objects.bulk_create(
            Contact(village_id=pk[code], recipient_id=int(held), is_alternate=column == "alternate")
            for held, (code, column) in claims
            if column != "devices"
        )
        Device.objects.bulk_create(
            Device(village_id=pk[code], name=str(held))
            for held, (code, column) in claims
            if column == "devices"
        )
        links.objects.bulk_create(
            links(from_village_id=pk[one], to_village_id=pk[other]) for one, other in self._neighbours
        )

    def _responder(self, code: str) -> int:
        if code in self._responders:
            return self._responders[code]
        if Recipient.objects.filter(code=code).exists():
            raise Problem(_("%s is not in a category with responder = true.") % cells.quoted(code))
        raise Problem(_("There is no recipient %s. Add the recipients first.") % cells.quoted(code))

    def _claim(self, held: int | str, label: str, code: str, column: str) -> None:
        before = self._holders.get(held)
        is_kept = before is not None and before[1] not in self._described.get(before[0], {})
        if holder := self._claims.get(held) or (before if is_kept else None):
            names = {"held": cells.quoted(label), "village": self.villages[holder[0]]}
            raise Problem(_("%(held)s answers for %(village)s already, and can be listed only once.") % names)
        self._claims[held] = code, column


def values_of(village: Village) -> dict[str, str]:
    """Its row of the villages file."""
    contacts, joined = village.contacts.values_list("recipient__code", flat=True), cells.LIST_SEPARATOR.join
    return {
        "id": village.code,
        "name": village.name,
        "lat": "" if village.lat is None else str(village.lat),
        "lon": "" if village.lon is None else str(village.lon),
        "area": AreaIndex().reference(village.area_id) if village.area_id else "",
        "primary": joined(contacts.filter(is_alternate=False)),
        "alternate": joined(contacts.filter(is_alternate=True)),
        "neighbours": joined(village.neighbours.order_by("code").values_list("code", flat=True)),
        "devices": joined(village.devices.values_list("name", flat=True)),
    }


@transaction.atomic
def save(village: Village, values: Values, *, actor: str) -> list[str]:
    """Returns remarks."""
    is_new, editor = village.pk is None, Editor()
    if is_new and values["id"] in editor.villages:
        raise BreaksRules([Fault("id", _('"%s" is already in use.') % values["id"])])
    stored = editor.describe(values)
    editor.connect(stored.code)
    editor.store()
    village.pk = stored.pk
    village.refresh_from_db()
    log.record(actor, "village.created" if is_new else "village.changed", f"village:{village.code}")
    has_primary = village.contacts.filter(is_alternate=False).exists()
    return [] if has_primary else [_("With no primary contact, nobody there is asked to answer at first.")]


@transaction.atomic
def remove(village: Village, *, actor: str) -> None:
    log.record(actor, "village.removed", f"village:{village.code}")
    village.delete()


def _label(text: str) -> str:
    if not text or text != texts.line(text):
        raise Problem(
            _("It must be one line of 1 to %d characters, with single spaces.") % texts.LONGEST_LINE
        )
    return text
