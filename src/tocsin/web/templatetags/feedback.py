from datetime import datetime
from typing import Any

from django import template
from django.utils import timezone

from tocsin.alerts.models import Alert
from tocsin.directory.models import Area
from tocsin.feedback import reach
from tocsin.web.templatetags.moments import moment

register = template.Library()

_MOST_ROWS = 30


@register.filter
def end_after(end: datetime, start: datetime) -> str:
    is_same_day = timezone.localdate(end) == timezone.localdate(start)
    return f"{timezone.localtime(end):%H:%M}" if is_same_day else moment(end)


@register.inclusion_tag("console/alerts/_feedback.html")
def partners_feedback(alert: Alert) -> dict[str, Any]:
    reports = list(reach.reports(alert))
    if not reports:
        return {}
    largest = sorted(reach.by_area(alert).items(), key=lambda row: (-row[1].subscribers, -row[1].audience))
    places = [place for place, _ in largest[:_MOST_ROWS] if place]
    names: dict[int | None, str] = dict(Area.objects.filter(pk__in=places).values_list("pk", "name"))
    airings = [(report, airing) for report in reports for airing in report.said.airings]
    networks = [report for report in reports if report.said.sms or report.said.cell_broadcast]
    return {
        "total": reach.total(alert),
        "networks": networks[:_MOST_ROWS],
        "more_networks": len(networks[_MOST_ROWS:]),
        "areas": [(names.get(place), figures) for place, figures in largest[:_MOST_ROWS]] if names else [],
        "more_areas": len(largest[_MOST_ROWS:]),
        "airings": sorted(airings, key=lambda row: row[1].started)[:_MOST_ROWS],
        "more_airings": len(airings[_MOST_ROWS:]),
    }
