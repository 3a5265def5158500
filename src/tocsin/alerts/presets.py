"""Prepared alerts, which an agency shares with those below it."""

from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts.models import Preset
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, User
from tocsin.errors import Problem

_LONGEST_NAME = 100


def available(agency: Agency) -> QuerySet[Preset]:
    return Preset.objects.filter(agency__in=list(agency.chain())).select_related("agency").order_by("name")


@transaction.atomic
def save(user: User, name: str, message: cap.Alert) -> Preset:
    """Replaces the agency's preset of the same name."""
    access.demand(user, Right.WRITE)
    lasting = cap.to_json(replace(message, references=(), incidents=()))
    # Its button must not look like a real preset's, nor its name replace one.
    if message.status is not cap.Status.ACTUAL and not name.strip().upper().startswith(
        message.status.upper()
    ):
        name = f"{message.status.upper()}: {tidy_name(name)}"
    preset, _new = Preset.objects.update_or_create(
        agency=user.agency, name=tidy_name(name), defaults={"message": lasting}
    )
    log.record(user.actor, "preset.saved", f"preset:{preset.name}")
    return preset


@transaction.atomic
def delete(user: User, preset: Preset) -> None:
    access.demand(user, Right.WRITE, preset.agency)
    log.record(user.actor, "preset.deleted", f"preset:{preset.name}")
    preset.delete()


def tidy_name(name: str) -> str:
    name = " ".join(name.replace("\x00", "").split())
    if not 0 < len(name) <= _LONGEST_NAME:
        raise Problem(_("Give it a name of at most %d characters.") % _LONGEST_NAME)
    return name
