"""Alerts as lists."""

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import authority, follow_ups, incident_names
from tocsin.alerts.models import Alert, AlertQuerySet, Incident, State
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.web.console.base import Request, page, paged, requires


class Search(forms.Form):
    text = forms.CharField(label=_("Headline or identifier"), required=False)
    state = forms.ChoiceField(label=_("State"), choices=[("", _("Any")), *State.choices], required=False)
    status = forms.ChoiceField(
        label=_("Real or practice"),
        choices=[("", _("Any")), ("Actual", _("Real")), ("Exercise", _("Exercise")), ("Test", _("Test"))],
        required=False,
    )


@requires(Right.VIEW)
def alerts(request: Request) -> HttpResponse:
    search, found = Search(request.GET), newest_first(request.user)
    if search.is_valid():
        asked = search.cleaned_data
        found = found.filter(**{key: asked[key] for key in ("state", "status") if asked[key]})
        if asked["text"]:
            found = found.filter(Q(headline__icontains=asked["text"]) | Q(identifier=asked["text"]))
    return page(request, "alerts/list.html", search=search, rows=paged(request, found))


@requires(Right.VIEW)
def held(request: Request) -> HttpResponse:
    rows = paged(
        request, newest_first(request.user).filter(state=State.HELD).order_by("-priority", "received_at")
    )
    queue = [
        {"alert": a, "causes": [f["message"] for f in a.findings if f["level"] == cap.Level.ERROR]}
        for a in rows
    ]
    return page(request, "alerts/held.html", rows=rows, queue=queue)


def find_incident(user: User, pk: int) -> Incident:
    return get_object_or_404(incident_names.visible(user.agency).select_related("agency"), pk=pk)


def correctable(user: User, incident: Incident) -> list[Alert]:
    live = authority.visible(user.agency).live().filter(incidents=incident).order_by("released_at")
    return [alert for alert in live if follow_ups.can_correct(user, alert)]


def newest_first(user: User) -> AlertQuerySet:
    return authority.visible(user.agency).select_related("agency").order_by("-received_at", "pk")
