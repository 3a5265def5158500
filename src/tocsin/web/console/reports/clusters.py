"""The clusters that were raised to the watch desk."""

from operator import attrgetter as get

from django.http import HttpResponseBase
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Hub
from tocsin.reports import clusters, happenings, hazards, scan
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Cluster
from tocsin.web.console import charts
from tocsin.web.console.base import Request, requires
from tocsin.web.console.reports import shading, tables
from tocsin.web.console.reports.common import download, report_page
from tocsin.web.console.reports.filters import Filters
from tocsin.web.console.reports.tables import Column

_MOST_DRAWN = 12


@requires(Right.VIEW)
def report(request: Request) -> HttpResponseBase:
    form = Filters(request, ("hazard", "area"))
    if not form.is_valid():
        return report_page(request, "clusters", form)
    selection, atlas, agency = form.selection, Atlas(), request.user.agency
    found = clusters.selected(selection, atlas)
    if download(request):
        return tables.exported("clusters", _columns(agency), found)
    latest = found[:_MOST_DRAWN]
    series = [
        charts.Series(_("Expected"), [one.expected for one in latest], "plain"),
        charts.Series(_("Beyond that"), [one.count - one.expected for one in latest], "bad"),
    ]
    rings = [(one.place, one.lat, one.lon, one.radius_km) for one in found]
    return report_page(
        request,
        "clusters",
        form,
        selection,
        map=shading.drawn(_("Where they were"), dict.fromkeys(atlas.listed(selection.area)), atlas, rings),
        ranking=charts.bars(_("Events against the baseline"), [one.place for one in latest], series),
        table=tables.drawn(_("Clusters"), _columns(agency), found),
        days_to_wait=clusters.days_to_wait(agency),
        top=list(agency.chain())[-1],
        local_km=happenings.LOCAL_KM,
        scan=scan,
        baseline_days=scan.BASELINE_HOURS // 24,
    )


def _columns(viewer: Agency) -> list[Column]:
    profile, several = Hub.get().profile, _("Several kinds")

    def link(cluster: Cluster) -> str:
        return cluster.incident.console_path if cluster.agency_id == viewer.pk and cluster.incident else ""

    return [
        Column(_("Place"), get("place"), link=link, is_text=True),
        Column(_("Hazard"), lambda one: hazards.name(profile, one.hazard) or several, is_text=True),
        Column(_("Found"), get("found_at")),
        Column(_("Latitude"), get("lat"), on_page=False),
        Column(_("Longitude"), get("lon"), on_page=False),
        Column(_("Within km"), get("radius_km")),
        Column(_("In hours"), get("hours")),
        Column(_("Events"), get("count")),
        Column(_("Expected"), get("expected"), charts.number),
        Column(_("By chance, one in"), lambda one: round(1 / max(one.chance, 1e-9)), _odds),
    ]


def _odds(one_in: int) -> str:
    return _("over a million") if one_in > 10**6 else f"{one_in:,}"
