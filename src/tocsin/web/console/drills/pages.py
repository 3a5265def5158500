"""The list of drills, and one drill from its plan to its signed summary."""

from django.db.models import Count, Prefetch, Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.drills import reporting, running, scheduling, scoring, trends
from tocsin.drills.models import Drill, Report, Score, Stage
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.desk.common import press, step
from tocsin.web.console.drills import columns
from tocsin.web.console.drills.forms import HeadEndForm, SignForm
from tocsin.web.console.inputs import posted
from tocsin.web.console.reports import tables

LIST = Back(_("Drills"), "drills")
_OPEN = (Stage.PLANNED, Stage.RUNNING)


@requires(Right.VIEW)
def index(request: Request) -> HttpResponse:
    drills = scheduling.visible(request.user).defer("scenario")
    villages = Q(scores__of=Score.Of.VILLAGE)
    held = drills.exclude(stage__in=_OPEN).annotate(
        villages=Count("scores", filter=villages),
        villages_passed=Count("scores", filter=villages & Q(scores__passed=True)),
    )
    hub = Prefetch("scores", Score.objects.filter(of=Score.Of.HUB), "hub_scores")
    return page(
        request,
        "drills/index.html",
        ahead=drills.filter(stage__in=_OPEN).order_by("-stage", "due_at", "pk"),
        owed=drills.filter(stage=Stage.SCORED).order_by("ended_at"),
        rows=paged(request, held.order_by("-due_at", "-pk").prefetch_related(hub)),
    )


@requires(Right.VIEW)
def show(request: Request, pk: int) -> HttpResponseBase:
    drill = _find(request, pk)
    if drill.stage == Stage.RUNNING:
        sheet, alert = scoring.assess(drill), scoring.alert_of(drill)
    else:
        scores, carriages = (
            drill.scores.select_related("drill").order_by("pk"),
            drill.carriages.order_by("pk"),
        )
        sheet, alert = scoring.Sheet(list(scores), list(carriages), drill.troubles), drill.alert
    if request.GET.get("csv"):
        return tables.exported("drill", columns.for_export(), sheet.scores)
    desk = [score for score in sheet.scores if score.of in (Score.Of.HUB, Score.Of.OFFICER)]
    villages = [score for score in sheet.scores if score.of == Score.Of.VILLAGE]
    villages.sort(key=lambda score: (score.passed, score.reliability or 0, score.name))
    asked = list(drill.reports.exclude(kind=Report.Kind.HEAD_END))
    return page(
        request,
        "drills/drill.html",
        drill=drill,
        alert=alert,
        message=alert.message if alert else drill.message,
        may_run=scheduling.may_run(request.user, drill),
        hub_score=desk[0] if desk else None,
        desk=tables.drawn(_("The desk"), columns.of_scores(_("Who")), desk),
        villages=villages,
        villages_passed=sum(score.passed for score in villages),
        village_reliability=trends.mean(villages, "reliability"),
        village_table=tables.drawn(_("Villages"), columns.of_scores(_("Village")), villages),
        carriages=[(one, columns.device(one.device)) for one in sheet.carriages],
        troubles=sheet.troubles,
        head_end=reporting.head_end(drill),
        asked=asked,
        filed=[report for report in asked if report.filed_at],
        awaited=[report for report in asked if not report.filed_at],
        sign_form=SignForm(initial={"seen": reporting.digest(drill)}),
    )


@requires(Right.GRANT, methods=POST)
def begin(request: Request, pk: int) -> HttpResponse:
    drill = _find(request, pk)
    return press(request, lambda: running.begin_now(request.user, drill), _back_to(drill))


@requires(Right.GRANT, methods=POST)
def end(request: Request, pk: int) -> HttpResponse:
    drill = _find(request, pk)
    return press(request, lambda: running.end_now(request.user, drill), _back_to(drill))


@requires(Right.GRANT, methods=POST)
def call_off(request: Request, pk: int) -> HttpResponse:
    drill, for_good = _find(request, pk), "for_good" in request.POST
    return press(
        request, lambda: scheduling.call_off(request.user, drill, for_good=for_good), _back_to(drill)
    )


@requires(Right.GRANT, methods=GET_OR_POST)
def head_end(request: Request, pk: int) -> HttpResponse:
    drill = _find(request, pk)
    access.demand(request.user, Right.GRANT, drill.agency)
    written = reporting.head_end(drill)
    return step(
        request,
        HeadEndForm(posted(request), initial=vars(written) if written else None),
        lambda typed: reporting.file_head_end(request.user, drill, **typed),
        _back_to(drill),
        gettext("Head-end report"),
        gettext("Save the report"),
    )


@requires(Right.GRANT, methods=POST)
def sign(request: Request, pk: int) -> HttpResponse:
    drill, form = _find(request, pk), SignForm(request.POST.copy())
    if changing.succeeds(request, form, lambda typed: reporting.sign(request.user, drill, **typed)):
        return changing.done(request, gettext("The summary is signed."), _back_to(drill))
    # What was typed is kept. The reports are shown again, so that signing now covers any that has come in.
    form.data["seen"] = reporting.digest(drill)  # type: ignore[index]
    filed, title = drill.reports.exclude(filed_at=None), gettext("Sign the summary")
    return page(
        request, "drills/sign.html", form=form, filed=filed, title=title, action=title, back=_back_to(drill)
    )


def _find(request: Request, pk: int) -> Drill:
    return get_object_or_404(scheduling.visible(request.user), pk=pk)


def _back_to(drill: Drill) -> Back:
    return Back(drill.title, "drill", drill.pk)
