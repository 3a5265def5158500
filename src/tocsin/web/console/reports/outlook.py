"""The outlook for an incident, or for one that is only supposed."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from tocsin.desk import dossiers
from tocsin.directory.access import Right
from tocsin.reports import analogues, outlooks
from tocsin.reports.analogues import Past
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Summary
from tocsin.reports.outlooks import Outlook
from tocsin.web.console import charts
from tocsin.web.console.base import Request, requires
from tocsin.web.console.desk.common import own_incident
from tocsin.web.console.inputs import offer
from tocsin.web.console.reports import filters, shading, tables
from tocsin.web.console.reports.common import download, report_page
from tocsin.web.console.reports.tables import Column

_MOST_BARS = 8


class Supposing(forms.Form):
    hazard = forms.ChoiceField(label=_("Hazard"), required=False)
    area = filters.Place(label=_("Beginning in"))
    lat = forms.FloatField(label=_("Or at latitude"), required=False, min_value=-90, max_value=90)
    lon = forms.FloatField(label=_("Longitude"), required=False, min_value=-180, max_value=180)
    magnitude = forms.FloatField(label=_("Earthquake's magnitude"), required=False, min_value=0, max_value=10)

    def __init__(self, request: Request) -> None:
        known = outlooks.hazards_known(request.user.agency)
        super().__init__({"hazard": next(iter(known), "")} | request.GET.dict())
        offer(self, "hazard", filters.hazard_choices(known) or [("", _("None has an outcome yet"))])

    def clean(self) -> None:
        if not self.errors and (self.cleaned_data["lat"] is None) != (self.cleaned_data["lon"] is None):
            self.add_error("lon", _("Give both a latitude and a longitude, or neither."))


@requires(Right.VIEW)
def report(request: Request) -> HttpResponseBase:
    form, atlas = Supposing(request), Atlas()
    if not form.is_valid():
        return report_page(request, "outlook", form)
    given = form.cleaned_data
    places = [given["area"]] if given["area"] else []
    start = outlooks.start_of(given["lat"], given["lon"], given["magnitude"], places, atlas)
    return _page(request, outlooks.of(request.user.agency, given["hazard"], start, atlas), atlas, form)


@requires(Right.VIEW)
def of_incident(request: Request, pk: int) -> HttpResponseBase:
    incident, atlas = own_incident(request, pk), Atlas()
    outlook = outlooks.for_incident(request.user.agency, dossiers.of(incident), atlas)
    return _page(request, outlook, atlas, None, incident=incident)


def card(outlook: Outlook, atlas: Atlas) -> dict[str, Any]:
    """What `_outlook.html` needs."""
    context = {"outlook": outlook, "least": analogues.LEAST_CASES}
    if not (guess := outlook.guess):
        return context
    shares = list(guess.shares.items())[:_MOST_BARS]
    series = charts.Series(_("Share of the similar cases"), [share for _place, share in shares])
    names = [atlas.names[place] for place, _share in shares]
    sizes = [case.size for case in guess.like if case.size is not None]
    return context | {
        "likely": ", ".join(sorted(atlas.names[place] for place in guess.likely)),
        "ranking": charts.bars(_("How often each area was affected"), names, [series], charts.percent, top=1),
        "range": sizes and (min(sizes), max(sizes)),
    }


def _page(
    request: Request, outlook: Outlook, atlas: Atlas, form: forms.Form | None, **context: Any
) -> HttpResponseBase:
    like, shares = (outlook.guess.like, outlook.guess.shares) if outlook.guess else ((), {})
    columns = _columns(outlook, like, atlas)
    if download(request):
        return tables.exported("outlook-cases", columns, like)
    return report_page(
        request,
        "outlook",
        form,
        **card(outlook, atlas) | context,
        map=shading.drawn(_("Share of the similar cases"), dict.fromkeys(atlas.listed(None)) | shares, atlas),
        table=tables.drawn(_("The similar cases"), columns, like),
        is_synthetic=outlook.is_synthetic,
    )


def _columns(outlook: Outlook, like: Sequence[Past], atlas: Atlas) -> list[Column]:
    summaries = Summary.objects.in_bulk([case.key for case in like])

    def link(case: Past) -> str:
        return reverse("console:alert_report", args=[case.key])

    return [
        Column(_("Warning"), lambda case: summaries[case.key].headline, link=link, is_text=True),
        Column(
            _("Areas affected"), lambda c: ", ".join(sorted(atlas.names[p] for p in c.places)), is_text=True
        ),
        Column(_("Released"), lambda case: summaries[case.key].released_at),
        Column(_("Latitude"), lambda case: case.start.lat, charts.number),
        Column(_("Longitude"), lambda case: case.start.lon, charts.number),
        Column(
            _("Earthquake's magnitude"),
            lambda case: case.start.magnitude,
            charts.number,
            on_page=any(case.start.magnitude is not None for case in like),
        ),
        Column(outlook.measure, lambda case: case.size, charts.number),
    ]
