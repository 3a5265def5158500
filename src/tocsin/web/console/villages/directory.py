"""The pages on which villages and their plans are kept."""

from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import Right
from tocsin.villages import editing, parties, plans
from tocsin.villages.models import Village
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import as_row, posted
from tocsin.web.console.villages.forms import PlanForm, VillageForm

_LIST = Back(_("Villages"), "villages")
_MOST_UNPLACED = 30


@requires(Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()
    found = Village.objects.filter(Q(name__icontains=text) | Q(code__icontains=text)).order_by("name", "pk")
    return page(
        request,
        "villages/villages.html",
        title=_("Villages"),
        text=text,
        rows=paged(request, found.prefetch_related("contacts__recipient", "neighbours", "plans")),
        unplaced=parties.unplaced().order_by("code")[:_MOST_UNPLACED],
        unplaced_count=parties.unplaced().count(),
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    village = Village() if pk is None else get_object_or_404(Village, pk=pk)
    form = VillageForm(posted(request), village)
    if changing.succeeds(
        request, form, lambda typed: editing.save(village, as_row(form), actor=request.user.actor)
    ):
        return changing.done(request, gettext("%s is saved.") % village, Back(village, "village", village.pk))
    return page(
        request,
        "villages/village.html",
        form=form,
        village=village if pk else None,
        title=village.name if pk else _("Add a village"),
        back=_LIST,
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    village = get_object_or_404(Village, pk=pk)
    if changing.confirmed(request, lambda: editing.remove(village, actor=request.user.actor)):
        return changing.done(request, gettext("%s is removed.") % village, _LIST)
    consequence = gettext("Its plans go with it. Its contacts stay responders, and each is chased alone.")
    return changing.confirm_page(
        request, gettext("Remove %s") % village, consequence, Back(village, "village", pk)
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def plan(request: Request, pk: int, number: int | None = None) -> HttpResponse:
    village = get_object_or_404(Village, pk=pk)
    old = None if number is None else get_object_or_404(village.plans, pk=number)
    form, back, actor = (
        PlanForm(posted(request), old),
        Back(village, "village", pk),
        request.user.actor,
    )
    if old and "remove" in request.POST:
        plans.remove(old, actor=actor)
        return changing.done(request, gettext("The plan is removed."), back)

    def save(typed: dict[str, Any]) -> list[str]:
        return plans.save(village, old, typed["hazard"], typed["language"], typed["plan"], actor=actor)

    if changing.succeeds(request, form, save):
        return changing.done(request, gettext("The plan is saved."), back)
    title = _("Change the plan") if old else _("Add a plan")
    return page(request, "villages/plan.html", form=form, old=old, title=title, back=back)
