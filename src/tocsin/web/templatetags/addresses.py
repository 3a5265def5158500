from urllib.parse import urlsplit

from django import template
from django.utils.translation import gettext as _

from tocsin.channels.base import Medium

register = template.Library()


@register.filter
def shown_as(address: str, medium: str) -> str:
    """A browser's address holds its secret, and would tell a reader nothing."""
    return _("Browser, by %s") % urlsplit(address).hostname if medium == Medium.PUSH else address
