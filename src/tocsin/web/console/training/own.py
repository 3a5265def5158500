"""A user's own training, and the doors of the practice space."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme

from tocsin.directory.access import Right
from tocsin.directory.models import Agency
from tocsin.errors import Problem
from tocsin.training import practising, rules
from tocsin.training.records import Record
from tocsin.web.console.base import POST, Request, page, requires
from tocsin.web.console.compose.common import number


@requires(Right.VIEW)
def training(request: Request) -> HttpResponse:
    me = request.user
    return page(
        request,
        "training/own.html",
        record=Record(me),
        open_practice=practising.current(me),
        releases_directly=me.agency.release == Agency.Release.DIRECT,
        rules=rules.in_force(),
    )


@requires(Right.VIEW, methods=POST)
def begin(request: Request) -> HttpResponse:
    practising.begin(request.user, adds_approval="adds_approval" in request.POST)
    return redirect("console:practice:dashboard")


@requires(Right.VIEW, methods=POST)
def take_seat(request: Request) -> HttpResponse:
    if practice := practising.current(request.user):
        try:
            practising.take_seat(practice, number(request.POST.get("seat")))
        except Problem as problem:
            messages.error(request, str(problem))
    back = request.POST.get("next", "")
    is_ours = back.startswith("/console/practice/") and url_has_allowed_host_and_scheme(back, None)
    return redirect(back if is_ours and back.isprintable() else "console:practice:dashboard")


@requires(Right.VIEW, methods=POST)
def finish(request: Request) -> HttpResponse:
    if (practice := request.user.practices.order_by("pk").last()) is None:
        return redirect("console:training")
    practising.end(practice, actor=request.user.actor)
    return redirect("console:practice_ended", practice.pk)


@requires(Right.VIEW)
def ended(request: Request, pk: int) -> HttpResponse:
    done = get_object_or_404(request.user.practices.exclude(ended_at=None), pk=pk)
    return page(request, "training/ended.html", done=done)
