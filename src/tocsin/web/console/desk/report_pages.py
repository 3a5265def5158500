"""An activation report as it stands, and as it was signed."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from tocsin import cap
from tocsin.alerts import incident_names
from tocsin.alerts.models import Incident
from tocsin.desk import reports
from tocsin.desk.models import SignedReport
from tocsin.directory.access import Right
from tocsin.errors import Problem
from tocsin.web.console.base import POST, Request, page, requires
from tocsin.web.console.desk.common import own_incident
from tocsin.web.console.desk.incident_forms import Signing


@requires(Right.VIEW)
def unsigned(request: Request, pk: int) -> HttpResponse:
    return _unsigned(request, own_incident(request, pk))


@requires(Right.GRANT, methods=POST)
def sign(request: Request, pk: int) -> HttpResponse:
    incident, form = own_incident(request, pk), Signing(request.POST)
    if not form.is_valid():
        messages.error(request, " ".join(str(error) for errors in form.errors.values() for error in errors))
    else:
        try:
            return redirect(
                "console:signed_report", reports.sign(request.user, incident, **form.cleaned_data).pk
            )
        except Problem as problem:
            messages.error(request, str(problem))
    return _unsigned(request, incident)


@requires(Right.VIEW)
def signed(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(SignedReport, pk=pk, incident__in=incident_names.owned(request.user.agency))
    later = found.incident.reports.filter(pk__gt=pk).order_by("pk").last()
    return _show(request, found.incident, reports.as_signed(found), digest=found.digest, later=later)


def _unsigned(request: Request, incident: Incident) -> HttpResponse:
    report = reports.as_things_stand(incident)
    form = Signing(initial={"seen": report.digest, "remarks": request.POST.get("remarks", "")})
    may_sign = report.attached and reports.may_sign(request.user, incident)
    return _show(request, incident, report, signing=form if may_sign else None)


def _show(request: Request, incident: Incident, report: reports.Report, **context: object) -> HttpResponse:
    practice = cap.Status.EXERCISE if report.is_practice else ""
    return page(
        request,
        "desk/report.html",
        status=200,
        incident=incident,
        report=report,
        practice=practice,
        **context,
    )
