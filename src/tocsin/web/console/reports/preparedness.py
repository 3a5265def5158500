"""The areas, the least prepared first."""

from dataclasses import replace
from operator import attrgetter as get

from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.reports import preparedness
from tocsin.reports.atlas import Atlas
from tocsin.web.console import charts
from tocsin.web.console.base import Request, requires
from tocsin.web.console.reports import shading, tables
from tocsin.web.console.reports.common import download, report_page, zooming
from tocsin.web.console.reports.filters import Filters
from tocsin.web.console.reports.tables import Column

_MOST_BARS = 15


@requires(Right.VIEW)
def report(request: Request) -> HttpResponseBase:
    form = Filters(request, ("area", "smallest"))
    if not form.is_valid():
        return report_page(request, "preparedness", form)
    selection, atlas = form.selection, Atlas()
    places = atlas.listed(selection.area, smallest=form.cleaned_data["smallest"])
    areas, zoom = (
        preparedness.weakest_first(replace(selection, area=None), places, atlas),
        zooming(request, atlas),
    )
    parts = {"enrolment": _("Enrolment"), "channels": _("Channels"), "drills": _("Drills")}
    columns = [
        Column(_("Area"), get("name"), link=lambda area: zoom(area.place), is_text=True),
        tables.share(_("Score"), get("score")),
        *(tables.share(title, get(part)) for part, title in parts.items()),
        Column(_("Census"), get("population")),
        Column(_("Enrolled"), get("enrolled")),
        Column(_("On a working channel"), get("served")),
        tables.share(_("Did not fail"), get("success")),
        Column(_("Drills held"), get("drill_count")),
    ]
    if download(request):
        return tables.exported("preparedness", columns, areas)
    weakest = areas[:_MOST_BARS]
    series = [charts.Series(title, [getattr(a, part) / 3 for a in weakest]) for part, title in parts.items()]
    return report_page(
        request,
        "preparedness",
        form,
        selection,
        map=shading.drawn(_("Score"), {area.place: area.score for area in areas}, atlas),
        ranking=charts.bars(_("The weakest first"), [a.name for a in weakest], series, charts.percent, top=1),
        table=tables.drawn(_("By area"), columns, areas),
        per_recipient=preparedness.PEOPLE_PER_RECIPIENT,
    )
