"""The misuse log. Anyone may add to it, and those who supervise the user concerned read it."""

from django.db import transaction
from django.db.models import QuerySet

from tocsin.alerts import on_call
from tocsin.alerts.models import Alert, Shift
from tocsin.audit import log
from tocsin.directory import access, users
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.training import supervision
from tocsin.training.models import Misuse


def visible(by: User) -> QuerySet[Misuse]:
    """Never those about the reader, which would name who reported them."""
    entries = Misuse.objects.filter(user__in=users.within(by.agency).exclude(pk=by.pk))
    return entries.select_related("user__agency", "reported_by", "alert").order_by("-pk")


def reportable(by: User) -> QuerySet[User]:
    """Those of the user's own agency, and of those above and below it."""
    line = [*by.agency.chain(), *by.agency.with_those_below()]
    return User.objects.filter(agency__in=line).select_related("agency").order_by("name")


@transaction.atomic
def report(user: User, *, kind: str, account: str, alert: Alert | None = None, by: User) -> Misuse:
    """Coordinators and the executive on call hear at once, but the account itself stays in the console."""
    access.demand(by, Right.VIEW)
    undecided = Misuse.objects.filter(sanctions=None)  # So a double click reports once.
    entry, is_new = undecided.get_or_create(
        user=user, kind=kind, account=account, alert=alert, reported_by=by
    )
    if is_new:
        # The user concerned may read the audit log, so it names neither of the two.
        log.record("training", "misuse.reported", f"misuse:{entry.pk}", kind)
        executives = [shift.user for shift in on_call.serving(user.agency, Shift.Post.EXECUTIVE)]
        told = [other for other in (*supervision.supervisors_of(user), *executives) if other != user]
        supervision.tell(
            (address for other in told for address in other.addresses),
            "Misuse has been reported",
            f"misuse/{entry.pk}/",
            f"{entry.get_kind_display()}, at {user.agency}.",
        )
    return entry
