"""Check-ins: who could not be warned, found out before it matters."""

from collections import Counter

from django import forms
from django.contrib import messages
from django.db.models import Case, Count, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import NotAllowed, Right
from tocsin.errors import Problem
from tocsin.field import check_ins, judging
from tocsin.field.models import CheckIn, Probe, Routine, Verdict
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.desk.common import Moment
from tocsin.web.console.inputs import posted

_LIST = Back(_("Check-ins"), "check_ins")
_RUNNING = (Right.OPERATE, Right.CONFIGURE)
_WORST_FIRST = Case(*(When(verdict=verdict, then=rank) for rank, verdict in enumerate(Verdict)))


class ScheduleForm(forms.Form):
    next_at = Moment(
        _("The next begins"), help_text=_("Choose a waking hour. Leave it empty for no schedule.")
    )
    every_days = forms.IntegerField(label=_("Days from one to the next"), min_value=1, max_value=366)
    answer_hours = forms.IntegerField(label=_("Hours in which to answer"), min_value=1, max_value=7 * 24)


@requires(*_RUNNING)
def index(request: Request) -> HttpResponse:
    _demand_whole_hub(request)
    rows = paged(request, CheckIn.objects.order_by("-pk"))
    return page(
        request,
        "field/check_ins.html",
        title=_("Check-ins"),
        rows=rows,
        tallies=[(one, _tally(one)) for one in rows],
        verdicts=list(Verdict),
        routine=Routine.get(),
        is_under_way=CheckIn.objects.filter(is_open=True).exists(),
    )


@requires(*_RUNNING)
def show(request: Request, pk: int) -> HttpResponse:
    _demand_whole_hub(request)
    check_in, chosen = get_object_or_404(CheckIn, pk=pk), request.GET.get("verdict", "")
    results = check_in.results.filter(verdict=chosen) if chosen in Verdict.values else check_in.results.all()
    rows = paged(request, results.order_by(_WORST_FIRST, "name", "pk").prefetch_related("probes__recipient"))
    return page(
        request,
        "field/check_in.html",
        title=_("Check-in"),
        back=_LIST,
        check_in=check_in,
        rows=rows,
        tally=_tally(check_in),
        chosen=chosen,
    )


@requires(*_RUNNING, methods=POST)
def begin(request: Request) -> HttpResponse:
    _demand_whole_hub(request)
    try:
        return redirect(check_ins.begin(request.user, only_unready="unready" in request.POST).console_path)
    except Problem as problem:
        messages.error(request, str(problem))
        return redirect(_LIST.url)


@requires(*_RUNNING, methods=POST)
def end(request: Request, pk: int) -> HttpResponse:
    _demand_whole_hub(request)
    check_ins.end(get_object_or_404(CheckIn, pk=pk), request.user)
    return changing.done(request, gettext("The check-in has ended."), Back("", "check_in", pk))


@requires(*_RUNNING, methods=POST)
def call(request: Request, pk: int) -> HttpResponse:
    _demand_whole_hub(request)
    probe = get_object_or_404(Probe.objects.exclude(recipient=None), pk=pk)
    changing.confirmed(
        request, lambda: judging.note_call(probe, request.user, is_reached="reached" in request.POST)
    )
    return redirect(reverse("console:check_in", args=[probe.result.check_in_id], query=request.GET))


@requires(Right.GRANT, Right.CONFIGURE, methods=GET_OR_POST)
def schedule(request: Request) -> HttpResponse:
    _demand_whole_hub(request)
    form = ScheduleForm(posted(request), initial=vars(Routine.get()))
    if changing.succeeds(request, form, lambda typed: check_ins.schedule(request.user, **typed)):
        return changing.done(request, gettext("The schedule is saved."), _LIST)
    return changing.form_page(
        request, form, title=_("Schedule check-ins"), back=_LIST, action=_("Save the schedule")
    )


def _tally(check_in: CheckIn) -> list[tuple[Verdict, int]]:
    counts = Counter(dict(check_in.results.values_list("verdict").annotate(Count("pk"))))
    return [(verdict, counts[verdict]) for verdict in Verdict]


def _demand_whole_hub(request: Request) -> None:
    if request.user.agency.parent_id:
        raise NotAllowed(gettext("A check-in asks the whole hub, so it is for an agency with none above it."))
