"""Whether the worker's processes are alive, on whichever machine they run."""

from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from tocsin.delivery import leases
from tocsin.delivery.models import Round, Sender

# The planner runs the chores, of which the most frequent comes round every second.
_PATIENCE = timedelta(seconds=15)


def senders() -> int:
    return Sender.objects.filter(leases.held()).count()


def has_planner() -> bool:
    lately = Q(due_at__gt=timezone.now() - _PATIENCE) | leases.held()
    return Round.objects.filter(lately, name="poll-sources").exists()


def has_ever_run() -> bool:
    return Round.objects.exists()


def missing() -> list[str]:
    return [name for name, is_alive in (("planner", has_planner()), ("sender", senders())) if not is_alive]
