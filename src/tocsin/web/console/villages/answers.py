"""One village's answer to one alert: its history, and the log of calls to it."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.villages import call_log, calls, parties, plans, understanding
from tocsin.villages.call_log import Outcome
from tocsin.villages.models import Answer
from tocsin.web.console.alerts.common import practice
from tocsin.web.console.base import POST, Request, page, requires
from tocsin.web.console.inputs import offer
from tocsin.web.console.villages.board import find


class CallForm(forms.Form):
    whom = forms.CharField(label=_("Whom you called"), max_length=200)
    outcome = forms.ChoiceField(label=_("What came of it"), choices=Outcome, widget=forms.RadioSelect)
    note = forms.CharField(
        label=_("Note"), required=False, max_length=2000, widget=forms.Textarea({"rows": 2})
    )


@requires(Right.VIEW)
def show(request: Request, pk: UUID, number: int) -> HttpResponse:
    return _page(request, get_object_or_404(find(request, pk).answers, pk=number), CallForm())


@requires(Right.OPERATE, methods=POST)
def call(request: Request, pk: UUID, number: int) -> HttpResponse:
    answer, form = get_object_or_404(find(request, pk).answers, pk=number), CallForm(request.POST)
    if not form.is_valid():
        return _page(request, answer, form)
    typed = form.cleaned_data
    call_log.record(answer, request.user, Outcome(typed["outcome"]), whom=typed["whom"], note=typed["note"])
    messages.success(request, gettext("The call to %s is logged.") % answer)
    return redirect("console:board", pk)


def _page(request: Request, answer: Answer, form: CallForm) -> HttpResponse:
    hub, may_call = Hub.get(), call_log.may_call(request.user, answer)
    numbers = calls.numbers(parties.of_answers([answer])[answer.key]) if may_call else []
    form.initial["whom"] = next((number.name for number in numbers), "")
    if not answer.needs_help:
        offer(form, "outcome", [one for one in Outcome.choices if one[0] != Outcome.HELPED])
    return page(
        request,
        "villages/answer.html",
        answer=answer,
        alert=answer.alert,
        practice=practice(answer.alert),
        truth=understanding.described(answer, answer.hazard, answer.priority),
        understood=understanding.described(answer, answer.understood_hazard, answer.understood_priority),
        plans=[plan for _told, plan in plans.for_answer(answer, hub.language, hub) if plan],
        sent=answer.messages.select_related("delivery__channel"),
        sequel=answer.sequels.order_by("pk").last(),
        numbers=numbers,
        form=form if may_call else None,
    )
