"""The pages of the places that can be warned."""

from django import forms
from django.db.models import Count, QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import areas
from tocsin.directory.access import Right
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area
from tocsin.web.console import changing, maps
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import Lines, posted

_LIST = Back(_("Areas"), "areas")


class Search(forms.Form):
    q = forms.CharField(label=_("Name or code"), required=False, widget=forms.SearchInput)


class AreaForm(forms.Form):
    name = forms.CharField(label=_("Name"))
    names = Lines(label=_("Names in other languages"), help_text=_("One to a line, as in es: Río Norte."))
    codes = Lines(label=_("Codes"), help_text=_("One to a line, after its scheme, as in SAME:027053."))
    parent = forms.CharField(label=_("Lies in"), required=False, help_text=_("A code or an exact name."))
    population = forms.CharField(label=_("Population"), required=False)


@requires(Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    search = Search(request.GET)
    text = search.cleaned_data["q"] if search.is_valid() else ""
    rows = paged(request, _listed(areas.search(text)))
    return page(request, "manage/areas.html", search=search, text=text, rows=rows)


@requires(Right.CONFIGURE)
def show(request: Request, pk: int) -> HttpResponse:
    area = get_object_or_404(Area, pk=pk)
    rows = paged(request, _listed(area.children.defer("outline").order_by("name", "pk")))
    return page(request, "manage/area.html", area=area, ancestors=areas.ancestors(area), rows=rows)


@requires(Right.CONFIGURE)
def outline(request: Request, pk: int | None = None) -> HttpResponse:
    """With no area it is empty, which leaves the map showing every boundary."""
    if pk is None:
        return JsonResponse(maps.collection([]))
    area = get_object_or_404(Area, pk=pk)
    shapes = Gazetteer().ground([pk]).values()
    return JsonResponse(
        maps.collection(maps.feature(shape, name=area.name, look="minor") for shape in shapes)
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int) -> HttpResponse:
    area = get_object_or_404(Area, pk=pk)
    form, back = AreaForm(posted(request), initial=areas.values_of(area)), Back(area.name, "area", pk)
    if changing.succeeds(request, form, lambda typed: areas.save(area, typed, actor=request.user.actor)):
        return changing.done(request, gettext("The area %s is saved.") % area, back)
    return changing.form_page(
        request, form, title=gettext("Edit %s") % back.label, back=back, action=_("Save the area")
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    area = get_object_or_404(Area, pk=pk)
    if changing.confirmed(request, lambda: areas.remove(area, actor=request.user.actor)):
        return changing.done(request, gettext("%s is removed.") % area, _LIST)
    consequence = gettext("Alerts will no longer be able to name it by code or name.")
    back = Back(area, "area", pk)
    return changing.confirm_page(
        request, gettext("Remove %s") % area, consequence, back, areas.obstacles(area)
    )


def _listed(rows: QuerySet[Area]) -> QuerySet[Area]:
    return rows.annotate(inside=Count("children")).prefetch_related("codes", "parent")
