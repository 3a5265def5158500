"""The pages of the places that can be warned."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import areas
from tocsin.directory.access import Right
from tocsin.directory.area_import import import_areas
from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.models import Area
from tocsin.web.console import maps
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.manage import common
from tocsin.web.console.manage.common import Back, Lines

_LIST = Back(_("Areas"), "areas")


class Search(forms.Form):
    q = forms.CharField(label=_("Name or code"), required=False, widget=forms.SearchInput)


class AreaForm(forms.Form):
    name = forms.CharField(label=_("Name"))
    names = Lines(label=_("Names in other languages"), help_text=_("One to a line, as in es: Río Norte."))
    codes = Lines(label=_("Codes"), help_text=_("One to a line, after its scheme, as in SAME:027053."))
    parent = forms.CharField(label=_("Lies in"), required=False, help_text=_("A code or an exact name."))
    population = forms.CharField(label=_("Population"), required=False)


class Pairs(Lines):
    def clean(self, value: Any) -> Any:
        halves = [line.partition("=") for line in super().clean(value)]
        if not all(left and right for left, _sign, right in halves):
            raise forms.ValidationError(_("Each line needs = between its two parts."))
        return {left.strip(): right.strip() for left, _sign, right in halves}


class UploadForm(forms.Form):
    file = common.Upload(label=_("GeoJSON file"))
    scheme = forms.CharField(label=_("Scheme"), help_text=_("The name under which alerts give these codes."))
    code = forms.CharField(label=_("Code"))
    name = forms.CharField(label=_("Name"))
    parent = forms.CharField(label=_("Parent's code"), required=False)
    population = forms.CharField(label=_("Population"), required=False)
    names = Pairs(label=_("Names in other languages"), help_text=_("One to a line, as in ta=NAME_TA."))
    aliases = Pairs(label=_("Codes in other schemes"), help_text=_("One to a line, as in FIPS=GEOID."))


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
    form, back = AreaForm(common.posted(request), initial=areas.values_of(area)), Back(area.name, "area", pk)
    if common.succeeds(request, form, lambda typed: areas.save(area, typed, actor=request.user.actor)):
        return common.done(request, gettext("The area %s is saved.") % area, back)
    return common.form_page(
        request, form, title=gettext("Edit %s") % back.label, back=back, action=_("Save the area")
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    area = get_object_or_404(Area, pk=pk)
    if common.confirmed(request, lambda: areas.remove(area, actor=request.user.actor)):
        return common.done(request, gettext("%s is removed.") % area, _LIST)
    consequence = gettext("Alerts will no longer be able to name it by code or name.")
    back = Back(area, "area", pk)
    return common.confirm_page(request, gettext("Remove %s") % area, consequence, back, areas.obstacles(area))


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def upload(request: Request) -> HttpResponse:
    form = UploadForm(common.posted(request), request.FILES or None)

    def run(typed: dict[str, Any]) -> list[str]:
        recipe = {key: value for key, value in typed.items() if key != "file"}
        report = import_areas(typed["file"].read(), **recipe, actor=request.user.actor)
        messages.success(request, f"{report}.")
        return report.remarks

    if common.succeeds(request, form, run):
        return redirect(_LIST.url)
    title, action = _("Upload areas"), _("Import the areas")
    return common.form_page(
        request, form, template="area_upload.html", title=title, back=_LIST, action=action
    )


def _listed(rows: QuerySet[Area]) -> QuerySet[Area]:
    return rows.annotate(inside=Count("children")).prefetch_related("codes", "parent")
