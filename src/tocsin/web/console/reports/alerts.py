"""Alerts in figures: how many, what came of them, and how long each step took."""

from operator import attrgetter as get

from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.reports import tallies
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Summary
from tocsin.reports.tallies import By, Tally
from tocsin.web.console import charts
from tocsin.web.console.base import Request, requires
from tocsin.web.console.charts import Series
from tocsin.web.console.reports import tables
from tocsin.web.console.reports.common import download, report_page
from tocsin.web.console.reports.filters import Filters
from tocsin.web.console.reports.tables import Column

_OFFERED = ("hazard", "area", "agency", "user", "channel", "practice", "by")
_MOST_BARS = 10
_MOST_OWED = 5


@requires(Right.VIEW)
def report(request: Request) -> HttpResponseBase:
    form = Filters(request, _OFFERED)
    if not form.is_valid():
        return report_page(request, "alerts", form)
    selection, by, atlas = form.selection, By(form.cleaned_data["by"]), Atlas()
    groups = tallies.grouped(selection, by, atlas, atlas.listed(selection.area))
    if download(request):
        return tables.exported(
            f"{'practice' if selection.practice else 'alerts'}-by-{by}", _columns(by), groups
        )
    periods, busiest = tallies.over_time(selection), sorted(groups, key=lambda g: -g.warnings)[:_MOST_BARS]
    unrecorded = selection.summaries().filter(kind=Summary.Kind.WARNING, is_real=True, outcome=None)
    title = _("By %s") % by.label.lower()
    return report_page(
        request,
        "alerts",
        form,
        selection,
        overall=tallies.overall(selection),
        over_time=charts.columns(_("Warnings over time"), [p.name for p in periods], _series(periods)),
        ranking=charts.bars(
            _("Most warnings, by %s") % by.label.lower(), [g.name for g in busiest], _series(busiest)
        ),
        table_title=title,
        table=tables.drawn(title, _columns(by), groups),
        overlaps=by in (By.AREA, By.WRITER, By.APPROVER, By.CHANNEL),
        owed=[
            (summary, reverse("console:alert_report", args=[summary.pk]))
            for summary in unrecorded.order_by("-released_at")[:_MOST_OWED]
        ],
    )


def _series(rows: list[Tally]) -> list[Series]:
    return [
        Series(_("Occurred"), [row.occurred for row in rows], "info"),
        Series(_("False alarm"), [row.false_alarms for row in rows], "bad"),
        Series(_("Outcome not recorded"), [row.unrecorded for row in rows], "plain"),
    ]


def _columns(by: By) -> list[Column]:
    own = {
        By.AREA: [Column(_("Times affected"), get("struck"))],
        By.CHANNEL: [
            Column(_("Messages"), get("messages")),
            Column(_("Delivered"), get("delivered")),
            Column(_("Failed"), get("failed")),
        ],
    }
    has_effects = by is not By.CHANNEL
    return [
        Column(by.label, get("name"), is_text=True),
        Column(_("Warnings"), get("warnings")),
        Column(_("Corrections"), get("corrections")),
        *own.get(by, ()),
        Column(_("Occurred"), get("occurred")),
        Column(_("Did not occur"), get("absent"), on_page=False),
        Column(_("Sent in error"), get("mistake"), on_page=False),
        Column(_("Outcome not recorded"), get("unrecorded"), on_page=False),
        Column(_("False alarms"), get("false_alarms")),
        tables.share(_("False alarm ratio"), get("false_alarm_ratio")),
        Column(_("People affected"), get("affected"), on_page=has_effects),
        Column(_("Injured"), get("injured"), on_page=False),
        Column(_("Deaths"), get("deaths"), on_page=has_effects),
        tables.wait(_("To approve"), get("approve")),
        tables.wait(_("To send"), get("send")),
        tables.wait(_("To acknowledge"), get("acknowledge")),
    ]
