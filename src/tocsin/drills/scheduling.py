"""Planning drills, calling them off, and who may know of them."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import authority
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.drills import announcing, drafting, timetable
from tocsin.drills.models import EXERCISES, ON_THE_AIR, Drill, Kind, Repeat, Stage, Standard, Start
from tocsin.errors import Problem

_TIME_TO_FILL_A_FORM = timedelta(minutes=10)
_CARRIED_ON = (
    *("agency", "planner", "title", "kind", "start", "repeat", "scenario", "is_replay"),
    *("hazard_minutes", "partners", "is_announced", "window_hours"),
)


def visible(user: User) -> QuerySet[Drill]:
    """Until it begins, an unannounced drill is known only to coordinators."""
    ours = Drill.objects.filter(agency__in=authority.overseen(user.agency)).select_related("agency")
    if access.may(user, Right.GRANT):
        return ours
    return ours.filter(Q(is_announced=True) | Q(begun_at__isnull=False))


def may_run(user: User, drill: Drill) -> bool:
    return access.may(user, Right.GRANT, drill.agency)


def plan(user: User, drill: Drill, scenario: cap.Alert) -> list[str]:
    """Saves it, and returns what the planner should know."""
    access.demand(user, Right.GRANT)
    drill.agency, drill.planner, drill.scenario = user.agency, user, cap.to_json(scenario)
    _check(drill)
    faults = drafting.faults(drill)
    if faults and drill.start == Start.UNATTENDED:
        raise Problem(_("The hub could not submit it as it stands. %s") % " ".join(faults))
    with transaction.atomic():
        if drill.kind == Kind.MONTHLY:
            _check_only_one(drill)
        drill.starts_at = timetable.drawn(drill.due_at, drill.window_hours)
        drill.save()
        log.record(user.actor, "drill.planned", drill.subject)  # No time: it may be a secret.
    remarks = [_("The desk will have to mend this first: %s") % fault for fault in faults]
    if drill.kind in EXERCISES and not announcing.responders(drill):
        remarks.append(
            _(
                "As things stand it would reach no responder, and score no village. Check its areas and "
                "group, and that the responders' category has “They take part in exercises” ticked."
            )
        )
    if drill.kind == Kind.VILLAGE and not drill.is_announced:
        remarks.append(_("A village-wide exercise is best announced, since people may take it for real."))
    return remarks


@transaction.atomic
def call_off(user: User, drill: Drill, *, for_good: bool) -> None:
    access.demand(user, Right.GRANT, drill.agency)
    if not Drill.objects.filter(pk=drill.pk, stage=Stage.PLANNED).update(stage=Stage.CALLED_OFF):
        raise Problem(_("This drill is no longer waiting to begin."))
    log.record(user.actor, "drill.called_off", drill.subject)
    drill.refresh_from_db()
    if drill.announced_at:
        announcing.call_off(drill)
    if not for_good:
        carry_on(drill)


def carry_on(drill: Drill) -> None:
    """Plans the next of a series. Those that fell due while the hub was stopped are passed over."""
    if drill.repeat == Repeat.ONCE:
        return
    zone = Hub.get().zone
    due_at = timetable.following(drill.due_at, drill.repeat, zone)
    while due_at <= timezone.now():
        due_at = timetable.following(due_at, drill.repeat, zone)
    kept = {name: getattr(drill, name) for name in _CARRIED_ON}
    Drill.objects.create(due_at=due_at, starts_at=timetable.drawn(due_at, drill.window_hours), **kept)


@transaction.atomic
def set_marks(user: User, **marks: float) -> None:
    access.demand(user, Right.GRANT)
    Standard.objects.update_or_create(agency=user.agency, defaults=marks)
    detail = "; ".join(f"{name} = {value}" for name, value in marks.items())
    log.record(user.actor, "drill.marks_set", f"agency:{user.agency.code}", detail)


def _check(drill: Drill) -> None:
    if drill.due_at < timezone.now() - _TIME_TO_FILL_A_FORM:
        raise Problem(_("That time has passed."))
    if drill.kind == Kind.CLOSED and drill.message.scope is cap.Scope.PUBLIC:
        raise Problem(_("Choose the group of responders to which the exercise is closed."))
    if drill.start == Start.BULLETIN and drill.kind not in EXERCISES:
        raise Problem(_("Only an exercise can begin with a bulletin. A test begins with a draft."))
    if drill.start == Start.UNATTENDED and drill.kind in ON_THE_AIR:
        raise Problem(_("A test on the air has the status Actual, so an officer must send it."))
    if drill.start == Start.UNATTENDED and not access.may(drill.planner, Right.WRITE):
        raise Problem(_("The hub would submit it in your name, which needs the role of author."))
    if drill.is_announced and drill.window_hours:
        raise Problem(_("An announced drill begins at its stated time. Leave the window empty."))
    if drill.kind == Kind.MONTHLY and (not drill.is_announced or drill.repeat == Repeat.WEEKLY):
        raise Problem(_("The monthly test reaches the public, so it goes once a month at a published time."))


def _check_only_one(drill: Drill) -> None:
    def month(moment: datetime) -> str:
        return f"{moment.astimezone(zone):%Y-%m}"

    zone = Hub.get().zone
    others = Drill.objects.filter(agency=drill.agency, kind=Kind.MONTHLY)
    for other in others.exclude(stage__in=(Stage.MISSED, Stage.CALLED_OFF)):
        first, last = sorted((drill, other), key=lambda one: one.due_at)
        comes_round = first.repeat != Repeat.ONCE and first.stage == Stage.PLANNED
        if comes_round or month(first.due_at) == month(last.due_at):
            raise Problem(_("“%s” is the monthly test already. Stations would air both.") % other)
