from typing import Any

from django import template

from tocsin.alerts.models import Alert
from tocsin.desk.models import Dossier
from tocsin.directory.models import User
from tocsin.reports import outlooks, selection
from tocsin.reports.atlas import Atlas
from tocsin.reports.models import Summary
from tocsin.web.console import charts
from tocsin.web.console.reports import outlook

register = template.Library()
register.filter("percent", charts.percent)
register.filter("number", charts.number)


@register.inclusion_tag("console/reports/_outlook_card.html")
def incident_outlook(user: User, dossier: Dossier) -> dict[str, Any]:
    atlas = Atlas()
    found = outlooks.for_incident(user.agency, dossier, atlas)
    return outlook.card(found, atlas) | {"incident": dossier.incident, "is_brief": True}


@register.simple_tag
def summary_of(user: User, alert: Alert) -> Summary | None:
    return selection.visible(user.agency).filter(alert=alert).first()
