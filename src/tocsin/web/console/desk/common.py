"""What the desk's pages and forms share."""

from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from tocsin.alerts import incident_names
from tocsin.alerts.models import Incident
from tocsin.desk import texts
from tocsin.errors import Problem
from tocsin.web.console.base import Request
from tocsin.web.console.changing import Back, form_page, succeeds


class Suggesting(forms.TextInput):
    """Takes any words, and offers some."""

    suggestions: Iterable[object] = ()

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        box = super().render(name, value, {**(attrs or {}), "list": f"{name}-known"}, renderer)
        options = format_html_join("", '<option value="{}">', ((one,) for one in self.suggestions))
        return format_html('{}<datalist id="{}-known">{}</datalist>', box, name, options)


def line(label: Any, *, required: bool = False, **options: Any) -> forms.CharField:
    widget = options.pop("widget", forms.TextInput)({"dir": "auto"})
    return forms.CharField(
        label=label, required=required, max_length=texts.LONGEST_LINE, widget=widget, **options
    )


def passage(label: Any, *, required: bool = False, rows: int = 2, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows, "dir": "auto"})
    return forms.CharField(
        label=label, required=required, max_length=texts.LONGEST_TEXT, widget=widget, **options
    )


class Moment(forms.DateTimeField):
    def __init__(self, label: Any, **options: Any) -> None:
        widget = forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")
        super().__init__(label=label, required=False, widget=widget, **options)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 < value.year < 3000:
            raise forms.ValidationError(self.error_messages["invalid"])


def own_incident(request: Request, pk: int) -> Incident:
    """Another agency's record does not exist for the user."""
    return get_object_or_404(incident_names.owned(request.user.agency).select_related("agency"), pk=pk)


def back_to(incident: Incident) -> Back:
    return Back(incident.title, "incident", incident.pk)


def step(
    request: Request,
    form: forms.Form,
    act: Callable[[dict[str, Any]], object],
    back: Back,
    title: str,
    action: str = "",
) -> HttpResponse:
    """A form that fails comes back on a page of its own, with all that was typed."""
    if succeeds(request, form, act):
        return redirect(back.url)
    return form_page(request, form, title=title, action=action or title, back=back)


def press(request: Request, act: Callable[[], str | None], back: Back) -> HttpResponse:
    """For a button with nothing to type. The act may return where to go next."""
    try:
        return redirect(act() or back.url)
    except Problem as problem:
        messages.error(request, str(problem))
        return redirect(back.url)
