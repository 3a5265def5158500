"""Reporting misuse, and deciding on it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from tocsin.alerts import authority
from tocsin.directory.access import Right
from tocsin.training import misuse, supervision
from tocsin.training.records import Record
from tocsin.training.supervision import SUPERVISING
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.inputs import posted
from tocsin.web.console.training import staff
from tocsin.web.console.training.forms import ReportForm, SanctionForm


@requires(Right.VIEW, methods=GET_OR_POST)
def report(request: Request) -> HttpResponse:
    form = ReportForm(posted(request))
    form.offer_to(request.user)
    if form.is_valid():
        entry = misuse.report(**form.cleaned_data, by=request.user)
        if told := [str(user) for user in supervision.supervisors_of(entry.user) if user.addresses]:
            messages.success(request, _("It is in the misuse log. Being told now: %s.") % ", ".join(told))
        else:
            messages.warning(
                request, _("It is in the misuse log, but no supervisor can be reached. Tell one.")
            )
        return redirect("console:training")
    return page(request, "training/report.html", form=form)


@requires(*SUPERVISING)
def log(request: Request) -> HttpResponse:
    entries = misuse.visible(request.user).prefetch_related("sanctions")
    return page(request, "training/misuse_log.html", rows=paged(request, entries))


@requires(*SUPERVISING, methods=GET_OR_POST)
def entry(request: Request, pk: int) -> HttpResponse:
    found, form = get_object_or_404(misuse.visible(request.user), pk=pk), SanctionForm(posted(request))
    if staff.decided(request, form, found.user, found):
        return redirect("console:misuse", pk)
    sees_alert = found.alert and authority.may_see(request.user.agency, found.alert)
    return page(
        request,
        "training/misuse.html",
        entry=found,
        sees_alert=sees_alert,
        record=Record(found.user),
        sanction_form=form,
    )
