from datetime import datetime

from django import template
from django.utils import dateformat, timezone

from tocsin.alerts import timing

register = template.Library()


@register.filter
def moment(value: datetime | None) -> str:
    """A time in the hub's zone, with the year only when it is not this one."""
    if not value:
        return ""
    local = timezone.localtime(timing.usable(value))
    return dateformat.format(local, "j M H:i" if local.year == timezone.localtime().year else "j M Y H:i")
