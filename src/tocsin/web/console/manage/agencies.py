"""The pages of agencies, and of the hub's own settings."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import access, delegation, setup
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import Lines, posted
from tocsin.web.console.manage.agency_form import AgencyForm

_LIST = Back(_("Agencies"), "agencies")


class HubForm(forms.Form):
    name = forms.CharField(label=_("Name"))
    url = forms.CharField(label=_("Web address"), help_text=_("Every link in a warning begins with it."))
    language = forms.CharField(label=_("Language"), help_text=_("For recipients who have none."))
    languages = Lines(label=_("Other languages of warnings"), help_text=_("One to a line."))
    timezone = forms.CharField(label=_("Time zone"), help_text=_("Such as America/Chicago."))
    country = forms.CharField(
        label=_("Country"),
        required=False,
        help_text=_("Two letters. Phone numbers are read as dialled there."),
    )
    idle_minutes = forms.IntegerField(label=_("Idle minutes before someone is signed out"))
    password_days = forms.IntegerField(
        label=_("Days before a new password is asked for"), required=False, help_text=_("0 means never.")
    )
    tile_url = forms.CharField(
        label=_("Map tiles"),
        required=False,
        help_text=_(
            "Officers' browsers will call this server. Without one, maps draw the imported areas alone."
        ),
    )


@requires(Right.MANAGE)
def index(request: Request) -> HttpResponse:
    top = len(list(request.user.agency.chain()))
    rows = [
        (agency, range(len(list(agency.chain())) - top)) for agency in request.user.agency.with_those_below()
    ]
    return page(request, "manage/agencies.html", rows=rows)


@requires(Right.MANAGE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    agency = None if pk is None else get_object_or_404(Agency, pk=pk)
    if agency and not access.answers_for(request.user.agency, agency):
        raise Http404
    form = AgencyForm(posted(request), request.user, agency)
    if changing.succeeds(request, form, lambda _: delegation.save(request.user, agency, form.changes())):
        return changing.done(request, gettext("The agency %s is saved.") % form.cleaned_data["name"], _LIST)
    title, action = agency or _("Add an agency"), _("Save the agency")
    return changing.form_page(request, form, template="agency.html", title=title, back=_LIST, action=action)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def hub(request: Request) -> HttpResponse:
    form = HubForm(posted(request), initial=forms.model_to_dict(Hub.get()))

    def save(typed: dict[str, Any]) -> None:
        given = typed | {"password_days": typed["password_days"] or 0}
        setup.store(setup.entry("hub", given), actor=request.user.actor)

    if changing.succeeds(request, form, save):
        return changing.done(request, gettext("The hub's settings are saved."), _LIST)
    return changing.form_page(
        request, form, title=_("Hub settings"), back=_LIST, action=_("Save the settings")
    )
