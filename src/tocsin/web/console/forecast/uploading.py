"""The wizard's first step: the file."""

from datetime import UTC
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.errors import Problem
from tocsin.forecasts import sample, uploads
from tocsin.forecasts.models import Upload
from tocsin.forecasts.reading import units
from tocsin.web.console.base import GET_OR_POST, Request, page, requires

_FAULTS_SHOWN = 5
_RECENT = 8


class UploadForm(forms.Form):
    def __init__(self, user: User, *data: Any) -> None:
        super().__init__(*data)
        self._user, self._zones = user, {"hub": Hub.get().zone, "utc": UTC}
        self.hazards = {measures.hazard.code: measures for measures in uploads.hazards(user.agency)}
        known = dict.fromkeys(u for m in self.hazards.values() for u in units.alike(m.magnitude.unit) if u)
        self.fields = {
            "hazard": forms.ChoiceField(
                label=_("Hazard"),
                choices=[("", _("Choose one")), *((c, m.hazard.name) for c, m in self.hazards.items())],
                initial=next(iter(self.hazards)) if len(self.hazards) == 1 else "",
            ),
            "file": forms.FileField(
                label=_("Forecast file"),
                help_text=_("CSV, a workbook, GeoJSON points or a CAP-TSU bulletin."),
            ),
            "unit": forms.ChoiceField(
                label=_("Unit, where the file names none"),
                choices=[("", _("The file names it")), *((unit, unit) for unit in known)],
                required=False,
            ),
            "zone": forms.ChoiceField(
                label=_("Time zone, where the file names none"),
                choices=[("", _("The file names it")), *((k, str(zone)) for k, zone in self._zones.items())],
                required=False,
            ),
        }

    def clean_unit(self) -> str:
        unit: str = self.cleaned_data["unit"]
        measures = self.hazards.get(self.cleaned_data.get("hazard", ""))
        if unit and measures and unit not in units.alike(measures.magnitude.unit):
            wrong = _("%(what)s is not measured in %(unit)s.")
            raise forms.ValidationError(wrong % {"what": measures.magnitude.label, "unit": unit})
        return unit

    def take(self) -> Upload | None:
        given = self.cleaned_data
        measures, file, zone = self.hazards[given["hazard"]], given["file"], self._zones.get(given["zone"])
        try:
            return uploads.take(self._user, measures, file.name, file.read(), unit=given["unit"], zone=zone)
        except Problem as problem:
            faults = problem.faults if isinstance(problem, uploads.NoPoints) else []
            for reason in (str(problem), *faults[:_FAULTS_SHOWN]):
                self.add_error(None, reason)
        return None


@requires(Right.WRITE, methods=GET_OR_POST)
def start(request: Request) -> HttpResponse:
    form = UploadForm(request.user, *((request.POST, request.FILES) if request.method == "POST" else ()))
    if form.is_valid() and (upload := form.take()):
        return redirect("console:forecast", upload.pk)
    recent = uploads.of(request.user.agency).filter(hazard__in=form.hazards)
    return page(
        request,
        "forecast/start.html",
        status=422 if form.is_bound else 200,
        form=form,
        recent=recent.select_related("user").defer("rows", "faults")[:_RECENT],
    )


@requires(Right.WRITE)
def sample_file(request: Request) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{sample.NAME}"'}
    return HttpResponse(sample.as_csv(timezone.localtime()), "text/csv; charset=utf-8", headers=headers)
