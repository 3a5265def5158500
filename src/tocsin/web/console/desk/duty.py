"""The duty desk of the user's own agency."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from tocsin.alerts import alarms, on_call
from tocsin.alerts.models import Shift
from tocsin.desk import contacts, dossiers, logbook, roster, sweeps
from tocsin.desk.dossiers import STAFF
from tocsin.desk.models import Book, LogEntry
from tocsin.directory.access import Right
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.desk import duty_forms
from tocsin.web.console.desk.common import own_incident, step
from tocsin.web.console.inputs import posted

_DESK = Back(gettext_lazy("Duty desk"), "duty")
_ENTRIES_SHOWN = 8


@requires(*STAFF)
def desk(request: Request) -> HttpResponse:
    user, agency, now = request.user, request.user.agency, timezone.now()
    shifts, due = list(on_call.shifts(agency)), sweeps.due_at(agency)
    serving = [shift for shift in shifts if shift.starts_at <= now]
    return page(
        request,
        "desk/duty.html",
        posts=[(post.label, [shift for shift in serving if shift.post == post]) for post in Shift.Post],
        coming=[shift for shift in shifts if shift.starts_at > now],
        is_on_duty=any(shift.user == user and shift.post == Shift.Post.MONITOR for shift in serving),
        can_be_paged=bool(on_call.for_paging(agency)),
        sweep=duty_forms.Sweep(None, user),
        last_sweep=sweeps.last(agency),
        sweep_due=due,
        sweep_is_overdue=due and due <= now,
        unsettled=logbook.unsettled(agency),
        alarms=alarms.standing(),
        incidents=dossiers.needing_eyes(agency),
        entries=logbook.entries(agency)[:_ENTRIES_SHOWN],
        hotlines=contacts.of(agency, Book.HOTLINES),
        unreviewed=[book.label for book in Book if contacts.listing(agency, book).is_overdue],
    )


@requires(*STAFF)
def log(request: Request) -> HttpResponse:
    entries, kind = logbook.entries(request.user.agency), request.GET.get("kind", "")
    rows = paged(request, entries.filter(kind=kind) if kind in LogEntry.Kind.values else entries)
    return page(request, "desk/log.html", rows=rows, kind=kind, kinds=LogEntry.Kind.choices)


@requires(*STAFF, methods=GET_OR_POST)
def add_shift(request: Request) -> HttpResponse:
    form = duty_forms.NewShift(posted(request), request.user)
    return step(request, form, lambda typed: roster.add(request.user, **typed), _DESK, _("Add a shift"))


@requires(*STAFF, methods=POST)
def end_shift(request: Request, pk: int) -> HttpResponse:
    roster.end(request.user, get_object_or_404(request.user.agency.shifts, pk=pk))
    return redirect(_DESK.url)


@requires(*STAFF, methods=GET_OR_POST)
def hand_over(request: Request) -> HttpResponse:
    form = duty_forms.HandOver(posted(request), request.user)
    return step(request, form, lambda typed: roster.hand_over(request.user, **typed), _DESK, _("Hand over"))


@requires(Right.GRANT, methods=GET_OR_POST)
def call_in(request: Request) -> HttpResponse:
    form = duty_forms.CallIn(posted(request), request.user)
    return step(request, form, lambda typed: roster.call_in(request.user, **typed), _DESK, _("Call staff in"))


@requires(*STAFF, methods=GET_OR_POST)
def sweep(request: Request) -> HttpResponse:
    form = duty_forms.Sweep(posted(request), request.user)
    return step(
        request, form, lambda typed: sweeps.record(request.user, **typed), _DESK, _("Record the sweep")
    )


@requires(*STAFF, methods=GET_OR_POST)
def fault(request: Request) -> HttpResponse:
    form = duty_forms.Fault(posted(request))
    return step(
        request, form, lambda typed: logbook.report_fault(request.user, **typed), _DESK, _("Report a fault")
    )


@requires(*STAFF, methods=GET_OR_POST)
def settle(request: Request, pk: int) -> HttpResponse:
    entry = get_object_or_404(logbook.entries(request.user.agency), pk=pk)
    form = duty_forms.Mending(posted(request))
    return step(
        request,
        form,
        lambda typed: logbook.settle(request.user, entry, **typed),
        _DESK,
        entry.subject,
        _("Mark as mended"),
    )


@requires(*STAFF, methods=GET_OR_POST)
def call(request: Request) -> HttpResponse:
    form, concerned = duty_forms.Call(posted(request), request.user), []

    def act(typed: dict[str, Any]) -> None:
        about = typed.pop("about")
        known = own_incident(request, int(about)) if about.isdigit() else None
        concerned.append(logbook.take_call(request.user, **typed, about=known, opens=about == form.NEW))

    response = step(request, form, act, _DESK, _("Log a hotline call"))
    return redirect(incident.console_path) if (incident := next(iter(concerned), None)) else response


@requires(Right.GRANT, methods=GET_OR_POST)
def routine(request: Request) -> HttpResponse:
    agency = request.user.agency
    now = vars(sweeps.routine(agency)) | {"checklist": sweeps.checklist(agency)}
    form = duty_forms.Routine(posted(request), initial=now)
    return step(
        request,
        form,
        lambda typed: sweeps.set_routine(request.user, **typed),
        _DESK,
        _("The desk's routine"),
        _("Save"),
    )
