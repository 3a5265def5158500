"""People reached, against the census, by area and by alert."""

from collections.abc import Callable, Mapping
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.reports import reach
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Headcount, Reach, Summary
from tocsin.reports.reach import Figures
from tocsin.web.console import charts
from tocsin.web.console.base import Request, requires
from tocsin.web.console.reports import shading, tables
from tocsin.web.console.reports.common import download, report_page, zooming
from tocsin.web.console.reports.filters import Filters
from tocsin.web.console.reports.tables import Column

_MOST_BARS = 15
_ALERTS_A_PAGE = 15


@requires(Right.VIEW)
def report(request: Request) -> HttpResponseBase:
    form = Filters(request, ("hazard", "area", "agency", "practice", "smallest"))
    if not form.is_valid():
        return report_page(request, "reach", form)
    selection, atlas = form.selection, Atlas()
    prefix, summaries = "practice-reach" if selection.practice else "reach", selection.summaries()
    # With an area chosen, each alert is given as it was there.
    alerts = (
        Reach.objects.filter(summary__in=summaries, area=selection.area)
        .select_related("summary")
        .order_by("-summary__released_at", "-pk")
        if selection.area
        else summaries.order_by("-released_at", "-pk")
    )
    if download(request) == "alerts":
        return tables.exported(f"{prefix}-by-alert", _alert_columns(), map(_alert_row, alerts.iterator()))
    places = atlas.listed(selection.area, smallest=form.cleaned_data["smallest"])
    areas = reach.by_area(summaries.filter(kind=Summary.Kind.WARNING), places)
    columns = area_columns(request, atlas, Column(_("Warnings"), lambda row: row[1].alerts))
    if download(request):
        return tables.exported(f"{prefix}-by-area", columns, areas.items())
    rows = Paginator(alerts, _ALERTS_A_PAGE).get_page(request.GET.get("page"))
    return report_page(
        request,
        "reach",
        form,
        selection,
        **pictures(areas, places, atlas),
        areas=tables.drawn(_("By area"), columns, list(areas.items())),
        alerts=tables.drawn(_("By alert"), _alert_columns(), [_alert_row(row) for row in rows]),
        rows=rows,
    )


def pictures(areas: Mapping[int, Figures], places: list[int], atlas: Atlas) -> dict[str, Any]:
    """Against the census if there is one, and else against those whom the hub addressed."""
    has_census = any(figures.of_census is not None for figures in areas.values())
    title = _("Share of the census reached") if has_census else _("Share of recipients confirmed")
    if has_census and any(one.is_estimate or one.population_is_estimate for one in areas.values()):
        title = _("Share of the census reached (estimate)")
    shares = {place: one.of_census if has_census else one.of_addressed for place, one in areas.items()}
    lowest = sorted((share, place) for place, share in shares.items() if share is not None)[:_MOST_BARS]
    series = charts.Series(title, [share for share, _place in lowest])
    names = [atlas.names[place] for _share, place in lowest]
    return {
        "map": shading.drawn(title, dict.fromkeys(places) | shares, atlas),
        "ranking": charts.bars(_("The least reached first"), names, [series], charts.percent, top=1),
    }


def area_columns(request: Request, atlas: Atlas, *first: Column) -> list[Column]:
    """For rows of an area's id and its figures."""
    zoom = zooming(request, atlas)
    name = Column(_("Area"), lambda row: atlas.names[row[0]], link=lambda row: zoom(row[0]), is_text=True)
    return [name, *first, *_figure_columns()]


def _alert_row(count: Headcount) -> tuple[Summary, Figures]:
    summary = count.summary if isinstance(count, Reach) else count
    assert isinstance(summary, Summary)
    return summary, reach.of(count)


def _alert_columns() -> list[Column]:
    def link(row: tuple[Summary, Figures]) -> str:
        return reverse("console:alert_report", args=[row[0].pk])

    return [
        Column(_("Alert"), lambda row: row[0].headline, link=link, is_text=True),
        Column(_("Kind"), lambda row: row[0].get_kind_display(), is_text=True),
        Column(_("Released"), lambda row: row[0].released_at),
        *_figure_columns(),
    ]


def _figure_columns() -> list[Column]:
    def get(name: str) -> Callable[[Any], Any]:
        return lambda row: getattr(row[1], name)

    def either(row: Any) -> bool:
        return bool(row[1].is_estimate or row[1].population_is_estimate)

    return [
        Column(_("Census"), get("population"), is_estimate=get("population_is_estimate")),
        Column(_("Reached"), get("reached"), is_estimate=get("is_estimate")),
        tables.share(_("Of the census"), get("of_census"), is_estimate=either),
        Column(_("Addressed"), get("addressed")),
        Column(_("Sent"), get("sent")),
        Column(_("Confirmed"), get("confirmed")),
        Column(_("By operators"), get("by_operators"), is_estimate=lambda row: True),
        Column(_("Broadcast audience"), get("audience"), is_estimate=lambda row: True),
    ]
