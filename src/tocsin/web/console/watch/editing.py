"""Adding and changing sources."""

from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.watch import health, kinds, sensors, sources
from tocsin.watch.models import Source
from tocsin.web.console import changing
from tocsin.web.console.accounts import second_factor
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import posted
from tocsin.web.console.watch.form import KINDS, SourceForm


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    source = Source(kind=request.GET.get("kind", "")) if pk is None else get_object_or_404(Source, pk=pk)
    if source.kind not in kinds.KINDS:
        raise Http404
    form = SourceForm(posted(request), source, request.user)

    def save(typed: dict[str, Any]) -> list[str]:
        if typed.get("relay_as"):  # As good as a token for that agency.
            second_factor.demand(request, request.POST.get("code", ""))
        source.name = typed.get("name", source.name)
        return sources.save(source, typed, by=request.user)

    if changing.succeeds(request, form, save):
        return changing.done(request, _("The source %s is saved.") % source, _back(sources.find(source.name)))
    return page(
        request,
        "watch/form.html",
        form=form,
        title=_("Edit %s") % source if pk else _("Add a source: %s") % KINDS[source.kind],
        back=_back(source) if pk else Back(_("Sources"), "sources"),
        action=_("Save the source"),
    )


@requires(Right.CONFIGURE, methods=POST)
def turn_on(request: Request, pk: int) -> HttpResponse:
    source = get_object_or_404(Source, pk=pk)
    sources.turn(source, on=True, actor=request.user.actor)
    return changing.done(request, _("%s is turned on.") % source, _back(source))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def turn_off(request: Request, pk: int) -> HttpResponse:
    source = get_object_or_404(Source, pk=pk)
    if changing.confirmed(request, lambda: sources.turn(source, on=False, actor=request.user.actor)):
        health.review(source)
        return changing.done(request, _("%s is turned off.") % source, _back(source))
    consequence = _("Nothing that it reports will open an incident, page anyone or be relayed.")
    return changing.confirm_page(request, _("Turn off %s") % source, consequence, _back(source))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    source = get_object_or_404(Source, pk=pk)
    if changing.confirmed(request, lambda: sources.remove(source, actor=request.user.actor)):
        return changing.done(request, _("%s is removed.") % source, Back(_("Sources"), "sources"))
    consequence = _(
        "Its keys and its items are forgotten. Its incidents and the alerts that it relayed stay."
    )
    action = _("Remove %s") % source
    return changing.confirm_page(request, action, consequence, _back(source), sources.obstacles(source))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def new_token(request: Request, pk: int) -> HttpResponse:
    source = get_object_or_404(Source, pk=pk, kind="sensor")
    if request.method != "POST":
        consequence = _("The token that the sensor has now, if it has one, stops working.")
        return changing.confirm_page(request, _("Make a new token"), consequence, _back(source))
    # No redirect, since the secret would have to be stored to outlive this request.
    return page(
        request,
        "watch/token.html",
        title=_("The token of %s") % source,
        back=_back(source),
        secret=sensors.new_token(source, actor=request.user.actor),
        address=f"{Hub.get().url}/api/v1/observations",
    )


def _back(source: Source) -> Back:
    return Back(source, "source", source.pk)
