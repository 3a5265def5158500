from typing import Any

from django import template

from tocsin.training.records import Record

register = template.Library()


@register.inclusion_tag("console/training/_warnings.html", takes_context=True)
def training_warnings(context: template.Context) -> dict[str, Any]:
    return {"record": Record(context["user"])}


@register.inclusion_tag("console/training/_measure.html", takes_context=True)
def measure_in_force(context: template.Context) -> dict[str, Any]:
    return {"record": Record(context["user"])} if context["user"].is_authenticated else {}
