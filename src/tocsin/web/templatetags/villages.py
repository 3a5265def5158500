from typing import Any

from django import template

from tocsin.alerts import authority
from tocsin.alerts.models import Alert
from tocsin.directory.models import User
from tocsin.web.console.villages import tallies

register = template.Library()


@register.filter
def of_village(words: str, name: str) -> str:
    return words.replace("{village}", name)


@register.filter
def tone(standing: str) -> str:
    return tallies.TONES[standing]


@register.inclusion_tag("console/villages/_card.html")
def villages_card(alert: Alert, user: User) -> dict[str, Any]:
    is_ours = alert.agency in authority.overseen(user.agency)
    return {"alert": alert, "tally": tallies.of(alert)} if is_ours else {}
