"""Groups of recipients, which Restricted and Private alerts are addressed to by name.

A group is shared by the whole hub, or is one agency's own.
"""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import access, addresses, agencies, setup
from tocsin.directory.access import Right
from tocsin.directory.faults import BreaksRules, blaming
from tocsin.directory.models import Agency, Group, Hub, Recipient, User, fold
from tocsin.directory.recipient_import import rows
from tocsin.directory.setup.extensions import Extension
from tocsin.directory.setup.schema import GroupEntry
from tocsin.errors import Problem, some_of
from tocsin.readers import cells

MOST_ADDED_AT_ONCE = 5000


def open_to(agency: Agency) -> QuerySet[Group]:
    """Those that it may address. A new profile's default group may have had an owner before."""
    shared = Q(agency=None) | Q(folded=_default())
    return Group.objects.filter(shared | Q(agency__in=agency.with_those_below())).order_by("folded")


def kept_by(user: User) -> QuerySet[Group]:
    """Those that they may see into and change."""
    own = Q(agency__in=user.agency.with_those_below() if access.may(user, Right.MANAGE) else [])
    kept = own | Q(agency=None) if access.may(user, Right.CONFIGURE) else own
    return Group.objects.filter(kept).order_by("folded")


@transaction.atomic
def save(group: Group, name: str, agency: Agency | None, *, by: User) -> None:
    """Adds a group, renames one, or hands one over."""
    for owner in (agency, group.agency) if group.pk else (agency,):
        access.demand(by, Right.MANAGE if owner else Right.CONFIGURE, owner)
    _store(group, name, agency, by.actor)


@transaction.atomic
def add_members(group: Group, ids: Sequence[str], *, actor: str) -> None:
    with blaming("ids"):
        if len(ids) > MOST_ADDED_AT_ONCE:
            raise Problem(_("Add no more than %d at a time.") % MOST_ADDED_AT_ONCE)
        found = dict(Recipient.objects.filter(code__in=ids).values_list("code", "pk"))
        if unknown := [cells.quoted(code) for code in ids if code not in found]:
            raise Problem(_("No recipient has the id %s.") % some_of(unknown))
    group.members.add(*found.values())
    log.record(actor, "group.joined", f"group:{group.name}", ", ".join(found))


@transaction.atomic
def remove_member(group: Group, member: Recipient, *, actor: str) -> None:
    group.members.remove(member)
    log.record(actor, "group.left", f"group:{group.name}", member.code)


def obstacles(group: Group) -> list[str]:
    is_default = group.folded == _default()
    return [_("The hub's profile sends Restricted alerts to the group of this name.")] if is_default else []


@transaction.atomic
def remove(group: Group, *, actor: str) -> None:
    _refuse_if_needed(group)
    log.record(actor, "group.removed", f"group:{group.name}")
    group.delete()


def _store(group: Group, name: str, agency: Agency | None, actor: str) -> None:
    with blaming("name"):
        name = rows.key(name)
        if cells.split(name) != [name]:
            raise Problem(_("A name cannot be empty or hold |, which separates groups in a file."))
        if group.pk and fold(name) != group.folded:
            _refuse_if_needed(group)
        if agency and _is_everyones(name):
            raise Problem(
                _("An agency's own group cannot be named as an agency, an address or the default group is.")
            )
    setup.refuse_taken("name", name, Group.objects.exclude(pk=group.pk).values_list("name", flat=True))
    changes = []
    if name != group.name:
        changes.append(("group.renamed", f"It was {group.name}.") if group.pk else ("group.created", ""))
    if agency != group.agency:
        changes.append(("group.changed", f"agency = {agency.code if agency else 'none'}"))
    group.name, group.folded, group.agency = name, fold(name), agency
    group.save()
    for action, detail in changes:
        log.record(actor, action, f"group:{name}", detail)


def _is_everyones(name: str) -> bool:
    """Whether other agencies' alerts mean something else by it."""
    taken = {_default(), *map(fold, Agency.objects.values_list("code", flat=True))}
    return fold(name) in taken or bool(addresses.recognise(name, Hub.get().country))


def _default() -> str:
    return fold(Hub.get().profile.default_group)


def _refuse_if_needed(group: Group) -> None:
    if found := obstacles(group):
        raise Problem(" ".join(found))


def _apply(entries: Mapping[str, GroupEntry], actor: str) -> None:
    faults = []
    for place, entry in entries.items():
        try:
            with blaming("agency"):
                agency = agencies.find(entry.agency) if entry.agency else None
            _store(Group.objects.filter(folded=entry.identity).first() or Group(), entry.name, agency, actor)
        except BreaksRules as refusal:
            faults += [f"{place}, {fault}" for fault in refusal.faults]
    if faults:
        raise BreaksRules(faults)


TABLE = Extension("groups", GroupEntry, {}, {}, _apply, lambda _entries: ())
