from urllib.parse import urlsplit

from django import template
from django.utils.translation import gettext as _

from tocsin.channels.base import Medium
from tocsin.directory import stops
from tocsin.directory.models import Address

register = template.Library()


@register.filter
def shown_as(address: str, medium: str) -> str:
    """A browser's address holds its secret, and would tell a reader nothing."""
    return _("Browser, by %s") % urlsplit(address).hostname if medium == Medium.PUSH else address


@register.filter
def stopped(code: str) -> list[Address]:
    """Those of a recipient's addresses whose holders want no more warnings."""
    return [row for row in Address.objects.filter(recipient__code=code) if stops.of(row.value)]
