"""Telling people that their system's alert was refused, since a machine may not pass its answer on."""

import textwrap
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from tocsin.alerts import notices
from tocsin.audit import log
from tocsin.audit.models import Entry
from tocsin.directory.models import Agency
from tocsin.errors import Problem

REFUSED = "Alert REFUSED, it has not been sent"

_ACTION = "alert.refused"
_QUIET_FOR = timedelta(minutes=15)  # A system that tries again and again must not flood its officers.
_LONGEST_CAUSE = 300


def report(agency: Agency, refusal: Problem, *, actor: str) -> None:
    subject = f"agency:{agency.code}"
    recent = Entry.objects.filter(subject=subject, action=_ACTION, at__gt=timezone.now() - _QUIET_FOR)
    if recent.exists():
        return
    cause = textwrap.shorten(str(refusal)[: 10 * _LONGEST_CAUSE], _LONGEST_CAUSE, placeholder="...")
    with transaction.atomic():
        if recent.exists():
            return
        log.record(actor, _ACTION, subject, cause)
        if officers := notices.nearest_officers(agency):
            notices.send(officers, REFUSED, f"It was posted for {agency}. {cause}")
