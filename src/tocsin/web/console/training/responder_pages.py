"""Responders' certificates. One course certifies many, so they are ticked on the list."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from tocsin.directory.models import Recipient
from tocsin.training import certificates, responders
from tocsin.training.supervision import SUPERVISING
from tocsin.web.console import exports
from tocsin.web.console.accounts import common
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.inputs import posted
from tocsin.web.console.training.forms import CourseForm

_COLUMNS = ("id", "name", "village", "passed_on", "valid_until", "course")


@requires(*SUPERVISING, methods=GET_OR_POST)
def index(request: Request) -> HttpResponse:
    responders.demand(request.user)
    form = CourseForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            if "strike" in request.POST:
                responders.strike(form.cleaned_data["people"], by=request.user)
                messages.success(request, _("Their certificates are struck out."))
            else:
                responders.certify(**form.cleaned_data, by=request.user)
                messages.success(request, _("Their certificates are recorded."))
            return redirect(request.get_full_path())
    found, text = responders.listed(), request.GET.get("text", "").strip()
    if text:
        found = found.filter(
            Q(code=text) | Q(name__icontains=text) | Q(contact__village__name__icontains=text)
        )
    return page(
        request,
        "training/responders.html",
        rows=paged(request, found),
        form=form,
        text=text,
        ticked=request.POST.getlist("people"),
        today=certificates.today(),
        soon=responders.soon(),
    )


@requires(*SUPERVISING)
def export(request: Request) -> HttpResponseBase:
    responders.demand(request.user)
    return exports.table("responders-training", _COLUMNS, map(_row, responders.listed().iterator()))


def _row(person: Recipient) -> tuple[object, ...]:
    contact, held = getattr(person, "contact", None), getattr(person, "certificate", None)
    certified = (held.passed_on, held.valid_until, held.course) if held else ("", "", "")
    return person.code, person.name, contact.village.name if contact else "", *certified
