from django import template

from tocsin.exchange import standing

register = template.Library()
register.simple_tag(standing.of, name="standing_with_peers")
