"""The officer's call list: whom to ring, and on which numbers."""

from typing import NamedTuple

from django.db.models import F, Q, QuerySet
from django.utils import timezone

from tocsin.alerts.models import State
from tocsin.channels.base import Medium
from tocsin.villages.models import Answer, Standing
from tocsin.villages.parties import Party


class Number(NamedTuple):
    name: str
    phone: str
    is_alternate: bool


def listed(answers: QuerySet[Answer]) -> QuerySet[Answer]:
    """Silence matters while the alert is in force. A request stays until it is dealt with."""
    in_force = Q(alert__state=State.RELEASED, alert__expires_at__gt=timezone.now())
    unsure = Q(standing=Standing.MISUNDERSTOOD) | Q(listed_at__isnull=False, acknowledged_at=None)
    waiting = answers.filter((in_force & unsure) | Q(needs_help=True) | Q(wants_call=True))
    return waiting.order_by("-needs_help", F("acknowledged_at").asc(nulls_last=True), "name")


def numbers(party: Party) -> list[Number]:
    """Primary contacts first."""
    found = (
        Number(str(person), address.value, person in party.alternates)
        for person in party.contacts
        for address in person.addresses.all()
        if address.medium in (Medium.VOICE, Medium.SMS)
    )
    return list(dict.fromkeys(found))
