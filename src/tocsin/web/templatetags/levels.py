"""How grave an alert is, in the terms of the hub's profile."""

from functools import partial

from django import template

from tocsin.alerts import timing
from tocsin.alerts.models import Alert
from tocsin.directory.models import Hub
from tocsin.profiles.fields import Shown
from tocsin.web.console.alerts.common import is_all_clear

register = template.Library()
register.filter(is_all_clear)

_LOOKS = {"red": "bad", "orange": "warn", "Extreme": "bad", "Severe": "warn"}


@register.simple_tag(takes_context=True)
def level_of(context: template.Context, alert: Alert) -> dict[str, str]:
    """By its gravest block. Without a level of the profile's, the message need not be read at all."""
    profile, shown = (context.get("hub") or Hub.get()).profile, Shown(alert.severity)
    if profile.level and alert.severity:
        shown = profile.level_of(max(alert.message.infos, key=partial(timing.priority, alert.message)))
    return {"name": shown.name, "look": _LOOKS.get(shown.tone or shown.name, "")}


@register.filter
def is_marked_test(alert: Alert) -> bool:
    return Hub.get().profile.is_marked_test(alert.message)
