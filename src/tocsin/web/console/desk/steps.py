"""What staff do to an incident."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin.alerts.models import Alert
from tocsin.desk import dossiers, drafting, merging, rulings
from tocsin.desk.dossiers import STAFF
from tocsin.directory.access import Right
from tocsin.web.console.base import GET_OR_POST, POST, Request, requires
from tocsin.web.console.changing import Back, form_page, succeeds
from tocsin.web.console.desk import incident_forms
from tocsin.web.console.desk.common import back_to, own_incident, press, step
from tocsin.web.console.inputs import posted


@requires(*STAFF, methods=GET_OR_POST)
def open_incident(request: Request) -> HttpResponse:
    form, opened = incident_forms.Opening(posted(request)), []

    def act(typed: dict[str, Any]) -> None:
        # What is left as it was offered can still be filled in by a source that joins later.
        said = {name: v for name, v in typed.items() if v not in (None, "", [], "Unknown", "unknown")}
        opened.append(dossiers.open_by_hand(request.user, **said))

    if succeeds(request, form, act):
        return redirect(back_to(opened[0]).url)
    back = Back(_("Incidents"), "incidents")
    return form_page(request, form, title=_("Open an incident"), action=_("Open the incident"), back=back)


@requires(*STAFF, methods=GET_OR_POST)
def amend(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    form = incident_forms.Amendment(posted(request), dossiers.of(incident))

    def act(typed: dict[str, Any]) -> None:
        dossiers.amend(request.user, incident, {name: typed[name] for name in form.changed_data})

    return step(request, form, act, back_to(incident), _("Change the record"), _("Save"))


@requires(*STAFF, methods=POST)
def take_up(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    return press(request, lambda: dossiers.take_up(request.user, incident), back_to(incident))


@requires(*STAFF, methods=GET_OR_POST)
def verify(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    form = incident_forms.Verification(posted(request), incident)
    return step(
        request,
        form,
        lambda typed: dossiers.verify(request.user, incident, **typed),
        back_to(incident),
        _("Mark as verified"),
    )


@requires(*STAFF, methods=POST)
def ask(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)

    def act() -> None:
        if rulings.ask(request.user, incident):
            messages.info(request, _("The time is recorded, and the executive on call is being sent a link."))
        else:
            messages.warning(request, _("The time is recorded. No executive is on call, so ring one."))

    return press(request, act, back_to(incident))


@requires(*STAFF, methods=GET_OR_POST)
def decide(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    form = incident_forms.Decision(posted(request), incident)
    return step(
        request,
        form,
        lambda typed: rulings.record(request.user, incident, **typed),
        back_to(incident),
        _("Record the decision"),
    )


@requires(*STAFF, methods=GET_OR_POST)
def note(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    form = incident_forms.Remark(posted(request))
    return step(
        request,
        form,
        lambda typed: dossiers.add_note(request.user, incident, **typed),
        back_to(incident),
        _("Add the note"),
    )


@requires(*STAFF, methods=GET_OR_POST)
def merge(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    form = incident_forms.Merger(posted(request), incident)
    if succeeds(request, form, lambda typed: merging.merge(request.user, incident, **typed)):
        return redirect(form.cleaned_data["into"].console_path)
    title = _("Merge into another incident")
    return form_page(request, form, title=title, action=_("Merge them"), back=back_to(incident))


@requires(Right.WRITE, methods=POST)
def draft(request: Request, pk: int) -> HttpResponse:
    incident, kind = own_incident(request, pk), request.POST.get("type", "")
    return press(request, lambda: _editor(drafting.draft(request.user, incident, kind)), back_to(incident))


@requires(Right.WRITE, methods=POST)
def relay(request: Request, pk: int) -> HttpResponse:
    incident = own_incident(request, pk)
    return press(request, lambda: _editor(drafting.relay(request.user, incident)), back_to(incident))


def _editor(alert: Alert) -> str:
    return reverse("console:compose", args=[alert.pk])
