from datetime import datetime, timedelta

from django import template
from django.utils import dateformat, timezone
from django.utils.translation import gettext as _

from tocsin.alerts import timing

register = template.Library()


@register.filter
def moment(value: datetime | None) -> str:
    """A time in the hub's zone, with the year only when it is not this one."""
    if not value:
        return ""
    local = timezone.localtime(timing.usable(value))
    return dateformat.format(local, "j M H:i" if local.year == timezone.localtime().year else "j M Y H:i")


@register.filter
def span(value: timedelta) -> str:
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    if minutes:
        return _("%(minutes)d min %(seconds)d s") % {"minutes": minutes, "seconds": seconds}
    return _("%(seconds)d s") % {"seconds": seconds}
