"""What the public site's templates need."""

from datetime import datetime

from django import template
from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from tocsin.channels.fields import is_web_address
from tocsin.directory.models import Hub
from tocsin.formats import fitting
from tocsin.profiles import site_words
from tocsin.signup import offer
from tocsin.web.public.site.reading import Reader, described

register = template.Library()
register.filter("is_web_address", is_web_address)
register.filter("offers_sign_up", offer.is_open)


@register.simple_tag(takes_context=True)
def the_reader(context: template.Context) -> Reader:
    """Pages that are written in English alone have none of their own."""
    return context.get("reader") or Reader(context.get("hub") or Hub(), "en")


@register.simple_tag(takes_context=True)
def link(context: template.Context, path: str, **query: object) -> str:
    return the_reader(context).link(path, **query)


@register.simple_tag(takes_context=True)
def this_page(context: template.Context, **changes: object) -> str:
    reader = the_reader(context)
    return reader.link("", **reader.query | changes) or "?"


@register.simple_tag(takes_context=True)
def time(context: template.Context, moment: datetime) -> str:
    return the_reader(context).time(moment)


@register.filter
def direction(language: str) -> str:
    return described(language).direction


@register.filter
def fill(text: str, value: object) -> SafeString:
    """Puts the value in the text's blank, where its direction cannot disturb the sentence's."""
    return mark_safe(site_words.BLANK.sub(lambda _: format_html("<bdi>{}</bdi>", value), escape(text)))


@register.filter
def shorten(text: str, length: int) -> str:
    return fitting.shorten(fitting.one_line(text), length)


@register.filter
def word(say: dict[str, str], key: str) -> str:
    return say[key]


@register.filter
def level(reader: Reader, value: str) -> str:
    return reader.words.level(value)
