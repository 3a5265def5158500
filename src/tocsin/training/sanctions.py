"""Retraining, probation, suspension and revocation. `access` applies a measure from the next request on."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory import access, grants, users
from tocsin.directory.models import Measure, Role, User
from tocsin.directory.users import BadDetail
from tocsin.errors import Problem
from tocsin.training import loose_ends, supervision
from tocsin.training.models import Misuse, Sanction

Kind = Sanction.Kind
MOST_DAYS = 730

_MEASURES = {
    Kind.PROBATION: Measure.PROBATION,
    Kind.SUSPENSION: Measure.SUSPENDED,
    Kind.REVOCATION: Measure.REVOKED,
    Kind.REINSTATEMENT: "",
}
_TIMED = (Kind.PROBATION, Kind.SUSPENSION)
_SUBJECTS = {
    Kind.RETRAINING: "You are to be retrained",
    Kind.PROBATION: "You are on probation",
    Kind.SUSPENSION: "Your authority is suspended",
    Kind.REVOCATION: "Your authority is revoked",
    Kind.REINSTATEMENT: "Your authority is restored",
}


@transaction.atomic
def decide(
    user: User, kind: Kind, *, reason: str, days: int | None = None, misuse: Misuse | None = None, by: User
) -> list[str]:
    """A measure replaces the one before it. Returns what it did to alerts and shifts, for the decider."""
    for each in sorted((user, by), key=lambda each: each.pk):  # Two may be suspending each other just now.
        each.refresh_from_db(from_queryset=User.objects.select_for_update())
    supervision.demand(by, user)
    if not (reason := " ".join(reason.split())):
        raise BadDetail("reason", _("Give a reason."))
    if days is not None and kind not in _TIMED:
        raise BadDetail("days", _("Only probation and suspension end by themselves. Leave this empty."))
    ends_at = timezone.now() + timedelta(days=days) if days else None
    remarks = _impose(user, _MEASURES[kind], ends_at, by) if kind in _MEASURES else []
    user.sanctions.create(kind=kind, reason=reason, ends_at=ends_at, misuse=misuse, by=by)
    span = f"For {days} days. " if days else ""
    log.record(by.actor, f"sanction.{kind}", user.actor, span + reason)
    if kind in _SUBJECTS:
        supervision.tell(user.addresses, _SUBJECTS[kind], "", f"{span}Decided by {by}.")
    return remarks


def _impose(user: User, measure: str, ends_at: datetime | None, by: User) -> list[str]:
    _check_change(user, measure, ends_at, by)
    was_administrator, waiting = _administers(user), loose_ends.waiting_for(user)
    user.measure, user.measure_ends_at = measure, ends_at
    user.save(update_fields=["measure", "measure_ends_at"])
    if not measure:
        return []
    if was_administrator and not any(map(_administers, User.objects.filter(agency__in=user.agency.chain()))):
        raise Problem(_("This is the last administrator. Appoint another first."))
    grants.end_all(user, actor=by.actor)
    if measure == Measure.REVOKED:
        users.end_sessions(user)
    return loose_ends.tie(user, waiting, actor=by.actor)


def _check_change(user: User, measure: str, ends_at: datetime | None, by: User) -> None:
    if not access.measure_on(user):
        if not measure:
            raise BadDetail("kind", _("%s is under no measure.") % user)
        return
    # Not just the latest, or a harsher measure of one's own would be a step to lifting theirs.
    earlier = user.sanctions.filter(kind__in=_MEASURES).order_by("-pk")
    above = next((one for one in earlier if not access.answers_for(by.agency, one.by.agency)), None)
    if above and _eases(above, measure, ends_at):
        said = _("%s imposed a measure, and only it can ease it. Yours must be as strict and last as long.")
        raise BadDetail("kind", said % above.by.agency)


def _eases(imposed: Sanction, measure: str, ends_at: datetime | None) -> bool:
    theirs, order = _MEASURES[Kind(imposed.kind)], ["", *Measure.values]
    if not theirs or (imposed.ends_at and imposed.ends_at <= timezone.now()):
        return False
    ends_sooner = ends_at is not None and (imposed.ends_at is None or ends_at < imposed.ends_at)
    return ends_sooner or order.index(measure) < order.index(theirs)


def _administers(user: User) -> bool:
    return Role.ADMINISTRATOR in access.roles(user)
