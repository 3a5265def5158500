"""Finding recipients, and changing one at a time by the rules of the import."""

import re
from collections.abc import Iterator, Mapping

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import addresses, recipient_export
from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.models import Address, Category, Group, Hub, Recipient, fold
from tocsin.directory.recipient_import import merging
from tocsin.directory.recipient_import.rows import LAYOUT, RowReader

_PART_OF_A_NUMBER = re.compile(r"\+?[\d ()-]{3,}")


def search(
    text: str = "", *, category: Category | None = None, group: Group | None = None
) -> QuerySet[Recipient]:
    people = Recipient.objects.filter(_matching(text)) if text else Recipient.objects.all()
    if category:
        people = people.filter(category=category)
    if group:
        people = people.filter(
            pk__in=Recipient.groups.through.objects.filter(group=group).values("recipient")
        )
    return people.order_by("pk")


def values_of(recipient: Recipient) -> dict[str, str]:
    """Their row of the recipients file."""
    return next(recipient_export.rows(Recipient.objects.filter(pk=recipient.pk)))


def save(recipient: Recipient | None, values: Mapping[str, str], *, actor: str) -> list[str]:
    """Adds or changes someone, given their whole row. Returns remarks."""
    before = values_of(recipient) if recipient else {}
    row = {column: values.get(column, "") for column in LAYOUT.columns}
    person = RowReader(LAYOUT.columns).person(row | ({"id": recipient.code} if recipient else {}))
    with transaction.atomic():
        if recipient is None and merging.known_codes([person]):
            raise BreaksRules([Fault("id", _('"%s" is already in use.') % person.code)])
        merging.merge([person], LAYOUT.columns)
        _log(saved := Recipient.objects.get(code=person.code), before, actor)
    placeless = _("With no areas and no home, they will get only alerts addressed to them.")
    stays = _("They stay in %(group)s, which belongs to %(agency)s. Take them out on the group's page.")
    unnamed = saved.groups.exclude(folded__in=[fold(name) for name in person.groups])
    return [
        *([placeless] if person.is_placeless else []),
        *(stays % {"group": group, "agency": group.agency} for group in unnamed),
    ]


@transaction.atomic
def remove(recipient: Recipient, *, actor: str) -> None:
    log.record(actor, "recipient.removed", f"recipient:{recipient.code}")
    recipient.delete()


def export(people: QuerySet[Recipient], *, actor: str) -> Iterator[str]:
    log.record(actor, "recipients.exported", "recipients", f"{people.count():,}")
    return recipient_export.lines(people)


def _log(recipient: Recipient, before: Mapping[str, str], actor: str) -> None:
    """The columns are named but not their values, since the log can never forget a person."""
    after = values_of(recipient)
    if changed := [column for column in LAYOUT.columns if after[column] != before.get(column, "")]:
        action = "recipient.changed" if before else "recipient.created"
        log.record(actor, action, f"recipient:{recipient.code}", ", ".join(changed))


def _matching(text: str) -> Q:
    """A whole address is looked up in its index. Anything else has to be compared with every row."""
    if address := addresses.recognise(text, Hub.get().country):
        return Q(code=text) | _with_address(Q(value=address[1]))
    named = Q(code__icontains=text) | Q(name__icontains=text)
    if "@" in text:
        return named | _with_address(Q(value__contains=text.lower()))
    # Stored numbers have a country code where a dialled one has its leading zero.
    if _PART_OF_A_NUMBER.fullmatch(text) and (digits := re.sub(r"\D", "", text).lstrip("0")):
        return named | _with_address(Q(value__contains=digits))
    return named


def _with_address(condition: Q) -> Q:
    return Q(pk__in=Address.objects.filter(condition).values("recipient"))
