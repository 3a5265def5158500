"""Whom a Restricted or Private alert is meant for."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from tocsin import cap
from tocsin.alerts.peers import Peer
from tocsin.alerts.peers import every as every_peer
from tocsin.database.pieces import in_pieces
from tocsin.directory import addresses
from tocsin.directory.agencies import officers_of
from tocsin.directory.models import Address, Agency, Group, Hub, Recipient, fold

_PER_QUERY = 5000


@dataclass
class Readership:
    """The only ones who may have an alert. A Public alert has no readership."""

    groups: set[int] = field(default_factory=set)
    recipients: set[int] = field(default_factory=set)
    addresses: set[str] = field(default_factory=set)
    officers: set[tuple[str, str]] = field(default_factory=set)  # Medium and address. Also in `addresses`.
    agencies: set[Agency] = field(default_factory=set)  # Those whose officers they are.
    peers: dict[Peer, list[str]] = field(default_factory=dict)  # With the addresses that each is to serve.
    findings: list[cap.Finding] = field(default_factory=list)

    def __bool__(self) -> bool:
        return self.is_here or bool(self.peers)

    @property
    def is_here(self) -> bool:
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


def abroad(message: cap.Alert) -> dict[Peer, list[str]]:
    """The peers that an alert is addressed to."""
    readership = readership_of(message, Hub.get())
    return readership.peers if readership else {}


def _restricted(restriction: str, default_group: str) -> Readership:
    for names in ([restriction], re.split("[,;]", restriction), [default_group]):
        wanted = {fold(name) for name in names}
        groups = set(Group.objects.filter(folded__in=wanted).values_list("pk", flat=True))
        if len(groups) == len(wanted):
            return Readership(groups=groups)
    why = f'The restriction "{restriction}" names no group of recipients.'
    return Readership(findings=[cap.Finding(cap.Level.ERROR, "group-unknown", "/alert/restriction", why)])


def _private(entries: tuple[str, ...], country: str) -> Readership:
    """A name that means someone here means nobody at a peer.

    An agency's own group comes last, so that by naming one it cannot catch what is meant for others.
    """
    readership, peers = Readership(), every_peer()
    unknown = []
    recipients = _ids(Recipient.objects.all(), "code", entries)
    groups = _ids(Group.objects.filter(agency=None), "folded", map(fold, entries))
    owned = _ids(Group.objects.exclude(agency=None), "folded", map(fold, entries))
    # An agency that stands for a peer is that peer's to answer for.
    agencies = {
        fold(agency.code): agency
        for agency in Agency.objects.all()
        if not any(peer.posts_as(agency) for peer in peers)
    }
    for entry in entries:
        if entry in recipients:
            readership.recipients.add(recipients[entry])
        elif fold(entry) in groups:
            readership.groups.add(groups[fold(entry)])
        elif (address := addresses.recognise(entry, country)) and Address.objects.filter(
            value=address[1]
        ).exists():
            readership.addresses.add(address[1])
        elif (agency := agencies.get(fold(entry))) and (officers := _officers(agency, country)):
            readership.agencies.add(agency)
            readership.officers |= officers
            readership.addresses |= {address for _, address in officers}
        elif claims := [(peer, there) for peer in peers if (there := peer.answers_for(entry))]:
            peer, there = max(claims, key=lambda claim: claim[0].channel.enabled)
            readership.peers.setdefault(peer, []).append(there)
        elif fold(entry) in owned:
            readership.groups.add(owned[fold(entry)])
        else:
            unknown.append(entry)
    if unknown or not entries:
        why = (
            "No recipient, group, enrolled address or agency with officers is called: "
            f"{', '.join(unknown) or '(none given)'}."
        )
        readership.findings.append(cap.Finding(cap.Level.ERROR, "address-unknown", "/alert/addresses", why))
    return readership


def _ids(rows: QuerySet[Any], column: str, wanted: Iterable[str]) -> dict[str, int]:
    pieces = (rows.filter(**{f"{column}__in": some}) for some in in_pieces(wanted, _PER_QUERY))
    return {name: pk for piece in pieces for name, pk in piece.values_list(column, "pk")}


def _officers(agency: Agency, country: str) -> set[tuple[str, str]]:
    known = filter(None, (addresses.recognise(listed, country) for listed in officers_of(agency)))
    return {(medium.value, address) for medium, address in known}
