"""Groups of recipients, which Restricted and Private alerts are addressed to by name."""

from collections.abc import Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import setup
from tocsin.directory.faults import blaming
from tocsin.directory.models import Group, Hub, Recipient, fold
from tocsin.directory.recipient_import import rows
from tocsin.errors import Problem, some_of
from tocsin.readers import cells

MOST_ADDED_AT_ONCE = 5000


@transaction.atomic
def save(group: Group, name: str, *, actor: str) -> Group:
    """Adds a group, or renames one."""
    with blaming("name"):
        name = rows.key(name)
        if cells.split(name) != [name]:
            raise Problem(_("A name cannot be empty or hold |, which separates groups in a file."))
        if group.pk and fold(name) != group.folded:
            _refuse_if_needed(group)
    setup.refuse_taken("name", name, Group.objects.exclude(pk=group.pk).values_list("name", flat=True))
    if name != group.name:
        action, detail = ("group.renamed", f"It was {group.name}.") if group.pk else ("group.created", "")
        group.name, group.folded = name, fold(name)
        group.save()
        log.record(actor, action, f"group:{name}", detail)
    return group


@transaction.atomic
def add_members(group: Group, ids: Sequence[str], *, actor: str) -> None:
    with blaming("ids"):
        if len(ids) > MOST_ADDED_AT_ONCE:
            raise Problem(_("To add so many, upload a recipients file with the column groups."))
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
    is_default = group.folded == fold(Hub.get().profile.default_group)
    return [_("The hub's profile sends Restricted alerts to the group of this name.")] if is_default else []


@transaction.atomic
def remove(group: Group, *, actor: str) -> None:
    _refuse_if_needed(group)
    log.record(actor, "group.removed", f"group:{group.name}")
    group.delete()


def _refuse_if_needed(group: Group) -> None:
    if found := obstacles(group):
        raise Problem(" ".join(found))
