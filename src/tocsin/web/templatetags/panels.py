"""The stylesheets and scripts of the profile's panels."""

from django import template
from django.contrib.staticfiles import finders
from django.templatetags.static import static
from django.utils.html import format_html_join

from tocsin.directory.models import Hub

register = template.Library()


@register.simple_tag
def panel_styles() -> str:
    return format_html_join("", '<link rel="stylesheet" href="{}">', _files("css"))


@register.simple_tag
def panel_scripts() -> str:
    """For the editor alone, whose modules they may import."""
    return format_html_join("", '<script type="module" src="{}"></script>', _files("js"))


def _files(ending: str) -> list[tuple[str]]:
    paths = (f"tocsin/console/panels/{name}.{ending}" for name in Hub.get().profile.panels)
    return [(static(path),) for path in paths if finders.find(path)]
