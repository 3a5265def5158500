"""Reading, signing and changing the rules of behaviour."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.training import rules
from tocsin.training.models import Rules
from tocsin.web.console.accounts import common
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.inputs import posted
from tocsin.web.console.training.forms import RulesForm, SignatureForm


@requires(Right.VIEW, methods=GET_OR_POST)
def read(request: Request, pk: int | None = None) -> HttpResponse:
    latest, form = rules.in_force(), SignatureForm(posted(request))
    shown = latest if pk is None else get_object_or_404(Rules, pk=pk)
    if form.is_valid():
        with common.problems_onto(form):
            rules.sign(request.user, **form.cleaned_data)
            messages.success(request, _("You have signed the rules of behaviour."))
            return redirect("console:training")
    return page(
        request,
        "training/rules.html",
        shown=shown,
        is_latest=shown == latest,
        signature=shown and shown.signatures.filter(user=request.user).first(),
        versions=Rules.objects.order_by("-version").defer("text"),
        form=form,
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request) -> HttpResponse:
    latest = rules.in_force()
    initial = {
        "replacing": latest.version if latest else 0,
        "text": latest.text if latest else rules.starter(),
    }
    form = RulesForm(posted(request), initial=initial)
    if form.is_valid():
        with common.problems_onto(form):
            published = rules.publish(**form.cleaned_data, by=request.user)
            messages.success(
                request, _("Version %d is in force. Everyone is asked to sign it.") % published.pk
            )
            return redirect("console:rules")
    return page(request, "training/rules_edit.html", form=form, version=initial["replacing"])
