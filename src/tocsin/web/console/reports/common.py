"""The frame that all reports share."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.directory.area_index import AreaIndex
from tocsin.reports.atlas import Atlas
from tocsin.reports.selection import Selection
from tocsin.web.console.base import Request, page
from tocsin.web.console.reports import filters

_TABS = {
    "reports": _("Alerts"),
    "reach_report": _("Reach"),
    "preparedness_report": _("Preparedness"),
    "cluster_report": _("Clusters"),
    "outlook_report": _("Outlook"),
}


def report_page(
    request: Request,
    template: str,
    form: forms.Form | None,
    selection: Selection | None = None,
    **context: Any,
) -> HttpResponse:
    """A form with faults is shown by itself, and no figures with it."""
    has_faults = bool(form and form.errors)
    frame = {
        "tabs": [(label, reverse(f"console:{route}")) for route, label in _TABS.items()],
        "form": form,
        "chosen": filters.in_words(form) if form else [],
        "now": timezone.now(),
        "is_practice": selection and selection.practice,
        "is_synthetic": selection and selection.summaries().filter(is_synthetic=True).exists(),
    }
    return page(request, f"reports/{template}.html", status=400 if has_faults else 200, **frame | context)


def download(request: Request) -> str:
    """The table that is asked for as CSV, if any."""
    return request.GET.get("csv", "")


def zooming(request: Request, atlas: Atlas) -> Callable[[int], str]:
    """Gives the link to the same report for the inside of an area, if it has parts."""
    index = cache(AreaIndex)

    def link(place: int) -> str:
        query = request.GET.copy()
        query.pop("page", None)
        query["area"] = index().reference(place) if atlas.children[place] else ""
        return f"?{query.urlencode()}" if query["area"] else ""

    return link
