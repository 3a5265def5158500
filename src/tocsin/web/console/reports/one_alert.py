"""One alert's reach, and the form for what came of it."""

from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from tocsin.desk import dossiers
from tocsin.directory.access import NotAllowed, Right
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.models import Hub
from tocsin.reports import hazards, outcomes, reach, selection
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Outcome, Summary
from tocsin.web.console.base import GET_OR_POST, Request, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.desk.common import passage, step
from tocsin.web.console.desk.incident_forms import Places
from tocsin.web.console.inputs import posted
from tocsin.web.console.reports import filters, tables
from tocsin.web.console.reports.common import download, report_page
from tocsin.web.console.reports.reach import area_columns, pictures

_LARGEST = 10**10


class Inside(forms.Form):
    area = filters.Place(label=_("Area"))
    smallest = forms.BooleanField(label=_("The smallest areas"), required=False)


class Recording(forms.Form):
    verdict = forms.ChoiceField(
        label=_("What came of the hazard?"), choices=Outcome.Verdict.choices, widget=forms.RadioSelect
    )
    areas = Places(_("Areas affected"))
    magnitude = forms.FloatField(required=False, min_value=-_LARGEST, max_value=_LARGEST)
    affected = forms.IntegerField(label=_("People affected"), required=False, min_value=0, max_value=_LARGEST)
    injured = forms.IntegerField(label=_("Injured"), required=False, min_value=0, max_value=_LARGEST)
    deaths = forms.IntegerField(label=_("Deaths"), required=False, min_value=0, max_value=_LARGEST)
    remark = passage(_("Damage, sources and remarks"), rows=3)

    def __init__(self, data: Any, summary: Summary) -> None:
        initial = {}
        if known := Outcome.objects.filter(summary=summary).first():
            initial = {name: getattr(known, name) for name in self.base_fields}
            initial["areas"] = list(map(AreaIndex().reference, known.areas.values_list("pk", flat=True)))
        super().__init__(data, initial=initial)
        if measure := hazards.measure(Hub.get().profile, summary.hazard):
            self.fields["magnitude"].label = hazards.label(measure)
            self.fields["magnitude"].help_text = _(
                "The worst that was measured. Leave empty what is not known."
            )
        else:
            del self.fields["magnitude"]


@requires(Right.VIEW)
def report(request: Request, pk: int) -> HttpResponseBase:
    summary, form, atlas = _find(request, pk), Inside(request.GET), Atlas()
    if not form.is_valid():
        return report_page(request, "alert", form, summary=summary)
    places = atlas.listed(form.cleaned_data["area"], smallest=form.cleaned_data["smallest"])
    touched = {row.area_id: reach.of(row) for row in summary.reaches.all()}
    areas, columns = {p: touched[p] for p in places if p in touched}, area_columns(request, atlas)
    if download(request):
        return tables.exported(f"reach-of-alert-{summary.pk}", columns, areas.items())
    warning = summary.first or summary
    is_ours = selection.visible(request.user.agency).filter(pk=warning.pk).exists()
    measure = hazards.measure(Hub.get().profile, summary.hazard)
    return report_page(
        request,
        "alert",
        form,
        summary=summary,
        whole=reach.of(summary),
        **pictures(areas, places, atlas),
        areas=tables.drawn(_("By area"), columns, list(areas.items())),
        warning=is_ours and warning.is_real and warning.kind == Summary.Kind.WARNING and warning,
        may_record=outcomes.may_record(request.user, warning),
        measure=measure and hazards.label(measure),
        is_synthetic=summary.is_synthetic,
        is_practice=not summary.is_real,
    )


@requires(*dossiers.STAFF, methods=GET_OR_POST)
def outcome(request: Request, pk: int) -> HttpResponse:
    summary = _find(request, pk)
    if not outcomes.may_record(request.user, summary):
        raise NotAllowed(_("Only a real warning has an outcome. Its corrections share it."))
    return step(
        request,
        Recording(posted(request), summary),
        lambda typed: outcomes.record(request.user, summary, **typed),
        Back(summary.headline, "alert_report", summary.pk),
        str(_("Record the outcome")),
    )


def _find(request: Request, pk: int) -> Summary:
    return get_object_or_404(selection.visible(request.user.agency).select_related("agency", "first"), pk=pk)
