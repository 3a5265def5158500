"""Beginning a drill when it falls due, and ending it with its scores."""

import logging
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts import incident_names, lifecycle, neighbours, notices, on_call, review
from tocsin.alerts.case import Case
from tocsin.alerts.models import Alert, Incident, State
from tocsin.audit import log
from tocsin.delivery import ledger
from tocsin.delivery.models import Batch, Status, Variant
from tocsin.desk import signs, timeline
from tocsin.desk.models import Dossier
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.drills import announcing, drafting, reporting, scheduling, scoring
from tocsin.drills.models import EXERCISES, Carriage, Drill, Kind, Score, Stage, Standard, Start
from tocsin.errors import Problem
from tocsin.villages import opening, tracking

logger = logging.getLogger(__name__)

# Later than this, an announced drill would come as a surprise, and perhaps in the night.
_GRACE = timedelta(hours=1)
_HUB = "hub"


def go_round() -> None:
    now, drills = timezone.now(), Drill.objects.order_by("starts_at", "pk")
    for drill in drills.filter(stage=Stage.RUNNING, ended_at__lte=now):
        _by_itself(_end, drill)
    for drill in drills.filter(stage=Stage.RUNNING, kind__in=EXERCISES):
        _by_itself(_give_way, drill)
    for drill in drills.filter(stage=Stage.PLANNED, starts_at__lte=now):
        _by_itself(_try, drill)


def begin_now(user: User, drill: Drill) -> None:
    access.demand(user, Right.GRANT, drill.agency)
    if drill.kind == Kind.MONTHLY:
        raise Problem(_("The monthly test goes only at its published time."))
    _begin(drill, user.actor)


def end_now(user: User, drill: Drill) -> None:
    access.demand(user, Right.GRANT, drill.agency)
    _end(drill, user.actor)


def _by_itself(step: Callable[[Drill, str], None], drill: Drill) -> None:
    try:
        step(drill, _HUB)
    except Exception:  # One drill must not keep the others waiting.
        logger.exception("Drill %s failed to move on and will be tried again.", drill.pk)


def _try(drill: Drill, actor: str) -> None:
    waiting = Drill.objects.filter(pk=drill.pk, stage=Stage.PLANNED)
    if timezone.now() <= drill.starts_at + _GRACE:
        try:
            _begin(drill, actor)
        except Problem as problem:
            waiting.exclude(remark=str(problem)).update(remark=str(problem))
        return
    why = drill.remark or _("The hub was not running when it fell due.")
    with transaction.atomic():
        if waiting.update(stage=Stage.MISSED, remark=why):
            log.record(actor, "drill.missed", drill.subject, why)
            announcing.tell_desk(drill, reporting.coordinators(drill), "Drill missed", why)
            scheduling.carry_on(drill)


def _begin(drill: Drill, actor: str) -> None:
    _demand_calm(drill)
    drafting.faults(drill)  # Areas, authority and channels may have changed since it was planned.
    now = timezone.now()
    with transaction.atomic():
        begun = Drill.objects.filter(pk=drill.pk, stage=Stage.PLANNED).update(
            stage=Stage.RUNNING,
            remark="",
            begun_at=now,
            ended_at=now + timedelta(minutes=drill.hazard_minutes),
            **Standard.of(drill.agency).marks,
        )
        if not begun:
            raise Problem(_("This drill is no longer waiting to begin."))
        drill.refresh_from_db()
        log.record(actor, "drill.begun", drill.subject)
        if drill.start == Start.BULLETIN:
            drill.incident = _bulletin(drill)
        else:
            drill.incident = incident_names.begin(drill.agency, f"{drill.mark}: {drill}", actor=actor)
            Dossier.objects.create(incident=drill.incident, is_practice=True, staff=drill.planner)
            drill.alert = drafting.draft(drill, drill.incident.code)
        timeline.note(
            drill.incident, _("Drill begun"), detail=drill.title, link=drill.console_path, tone="info"
        )
        if drill.alert and drill.start == Start.DRAFT:
            _call_desk(drill, drill.alert)
        drill.save()
        scheduling.carry_on(drill)
    if drill.alert and drill.start == Start.UNATTENDED:
        _submit(drill, drill.alert)  # It may make speech, which is too slow for the write lock.


def _meets_real_warning(drill: Drill, among: QuerySet[Alert]) -> bool:
    """Practice beside a real warning could be taken for it, or the warning for practice."""
    if not (real := list(filter(_is_real, among.exclude(msg_type=cap.MsgType.CANCEL)))):
        return False
    ours = Case(drill.message, None)
    return any(neighbours.share_ground(ours, one) for one in real)


def _give_way(drill: Drill, actor: str) -> None:
    """It is not scored, since everyone had better things to do. No Cancel goes out, lest it be misread."""
    if not _meets_real_warning(drill, Alert.objects.live()):
        return
    why = _("It was stopped, because a real warning came into force in its area.")
    with transaction.atomic():
        stopped = Drill.objects.filter(pk=drill.pk, stage=Stage.RUNNING).update(
            stage=Stage.CALLED_OFF, ended_at=timezone.now(), alert=scoring.alert_of(drill), remark=why
        )
        if stopped:
            log.record(actor, "drill.stopped", drill.subject, why)
            if drill.incident:
                _clear_up(drill, drill.incident, actor)
                _withhold(drill.incident)
            told = [*reporting.coordinators(drill), *on_call.for_paging(drill.agency)]
            # With no EXERCISE before it, since this is no part of the game.
            notices.send(told, "Drill stopped, a REAL warning is in force", f"{drill}. {drill.url}")


def _withhold(incident: Incident) -> None:
    """The warning has overtaken what is unsent, which would otherwise follow it and say EXERCISE."""
    practice = incident.alerts.filter(status=cap.Status.EXERCISE)
    unsent = Batch.objects.filter(plan__alert__in=practice)
    unsent.update(expires_at=timezone.now())
    for entries in unsent.values_list("entries", flat=True):
        ledger.advance(
            [entry[0] for entry in entries], Status.SKIPPED, "A real warning stopped the exercise."
        )
    Variant.objects.filter(plan__alert__in=practice).update(expires_at=timezone.now())  # So none is resent.


def _demand_calm(drill: Drill) -> None:
    if _meets_real_warning(drill, Alert.objects.live()):
        raise Problem(_("A real warning is in force in its area."))
    if _meets_real_warning(drill, Alert.objects.filter(state=State.IN_REVIEW)):
        raise Problem(_("A real warning for its area is waiting for approval."))
    running = Drill.objects.filter(agency=drill.agency, stage=Stage.RUNNING, kind__in=EXERCISES)
    if drill.kind in EXERCISES and running.exclude(pk=drill.pk).exists():
        raise Problem(_("Another exercise of this agency is under way."))


def _bulletin(drill: Drill) -> Incident:
    sign = signs.Sign(
        origin=_("Drill"),
        key=str(drill.pk),
        agency=drill.agency,
        title=f"{drill.mark}: {drill}",
        at=drill.begun_at,
        arrives_at=drill.ended_at,
        message=drafting.message(drill, "drill"),
        is_practice=True,
    )
    return signs.report(sign)


def _call_desk(drill: Drill, alert: Alert) -> None:
    link = Hub.get().url + alert.console_path
    announcing.tell_desk(
        drill, on_call.for_paging(drill.agency), "Drill, send this draft", drill.remark, link
    )


def _submit(drill: Drill, alert: Alert) -> None:
    try:
        review.submit(alert, drill.planner, version=alert.version, confirmed=False)
    except Problem as problem:
        drill.remark = _("The hub could not submit it. %s") % problem
        drill.save(update_fields=["remark"])
        _call_desk(drill, alert)


def _end(drill: Drill, actor: str) -> None:
    if drill.stage != Stage.RUNNING:
        raise Problem(_("This drill is not under way."))
    if alert := scoring.alert_of(drill):
        opening.catch_up(alert)
        tracking.catch_up(alert.answers.all())
    sheet = scoring.assess(drill)  # It reads the ledger, so it is kept outside the write lock.
    with transaction.atomic():
        ended = Drill.objects.filter(pk=drill.pk, stage=Stage.RUNNING).update(
            stage=Stage.SCORED, ended_at=timezone.now(), alert=alert, troubles=sheet.troubles
        )
        if not ended:
            return
        drill.refresh_from_db()
        for carriage in sheet.carriages:
            carriage.drill = drill
        Score.objects.bulk_create(sheet.scores)
        Carriage.objects.bulk_create(sheet.carriages)
        log.record(actor, "drill.ended", drill.subject)
        if drill.incident:
            _clear_up(drill, drill.incident, actor)
        reporting.ask_for_reports(drill)


def _clear_up(drill: Drill, incident: Incident, actor: str) -> None:
    """Nothing of it may go out later, when nobody expects it. A real alert that joined it is left alone."""
    alerts = list(incident.alerts.all())
    practice = [alert for alert in alerts if not _is_real(alert)]
    for alert in practice:
        if alert.state in lifecycle.UNDECIDED and alert.msg_type == cap.MsgType.ALERT:
            lifecycle.move(alert, State.REJECTED, actor=actor, why="The drill has ended.")
        alert.answers.update(due_at=None, listed_at=None)
    timeline.note(incident, _("Drill ended"), link=drill.console_path)
    if practice == alerts:
        Dossier.objects.filter(incident=incident).update(chase_at=None, asked_at=None)
        Incident.objects.filter(pk=incident.pk, closed_at=None).update(closed_at=timezone.now())


def _is_real(alert: Alert) -> bool:
    return alert.status == cap.Status.ACTUAL and not Hub.get().profile.is_marked_test(alert.message)
