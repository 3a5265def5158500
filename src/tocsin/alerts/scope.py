"""Whom a Restricted or Private alert is meant for."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field

from tocsin import cap
from tocsin.directory import addresses
from tocsin.directory.models import Address, Group, Hub, Recipient, fold


@dataclass
class Readership:
    """The only ones who may have an alert. A Public alert has no readership."""

    groups: set[int] = field(default_factory=set)
    recipients: set[int] = field(default_factory=set)
    addresses: set[str] = field(default_factory=set)
    findings: list[cap.Finding] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.groups or self.recipients or self.addresses)

    def members_among(self, recipients: Collection[int]) -> set[int]:
        grouped = Recipient.objects.filter(pk__in=recipients, groups__in=self.groups)
        return {*grouped.values_list("pk", flat=True), *self.recipients.intersection(recipients)}


def readership_of(message: cap.Alert, hub: Hub) -> Readership | None:
    if message.scope is cap.Scope.RESTRICTED:
        return _restricted(message.restriction, hub.profile.default_group)
    if message.scope is cap.Scope.PRIVATE:
        return _private(message.addresses, hub.country)
    return None


def _restricted(restriction: str, default_group: str) -> Readership:
    for names in ([restriction], re.split("[,;]", restriction), [default_group]):
        wanted = {fold(name) for name in names}
        groups = set(Group.objects.filter(folded__in=wanted).values_list("pk", flat=True))
        if len(groups) == len(wanted):
            return Readership(groups=groups)
    why = f'The restriction "{restriction}" names no group of recipients.'
    return Readership(findings=[cap.Finding(cap.Level.ERROR, "group-unknown", "/alert/restriction", why)])


def _private(entries: tuple[str, ...], country: str) -> Readership:
    readership, unknown = Readership(), []
    for entry in entries:
        if recipient := Recipient.objects.filter(code=entry).first():
            readership.recipients.add(recipient.pk)
        elif group := Group.objects.filter(folded=fold(entry)).first():
            readership.groups.add(group.pk)
        elif (address := addresses.recognise(entry, country)) and Address.objects.filter(
            value=address[1]
        ).exists():
            readership.addresses.add(address[1])
        else:
            unknown.append(entry)
    if unknown or not entries:
        why = f"No recipient, group or enrolled address is called: {', '.join(unknown) or '(none given)'}."
        readership.findings.append(cap.Finding(cap.Level.ERROR, "address-unknown", "/alert/addresses", why))
    return readership
