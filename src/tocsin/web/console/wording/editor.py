"""Writing one template, beside what it would say."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.sheets.opening import language_name
from tocsin.directory import template_editing
from tocsin.directory.access import Right
from tocsin.directory.faults import BreaksRules, Fault
from tocsin.directory.models import Hub, Template, fold
from tocsin.errors import Problem
from tocsin.formats import sms
from tocsin.tailoring import completeness, samples
from tocsin.tailoring.routes import Routes
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import posted
from tocsin.web.console.wording import labels


class Source(forms.CharField):
    def __init__(self, label: Any, rows: int) -> None:
        super().__init__(label=label, required=False, widget=forms.Textarea({"rows": rows, "dir": "auto"}))

    def to_python(self, value: Any) -> str:
        # A browser sends two characters for each line break, and an SMS would pay for both.
        return (super().to_python(value) or "").replace("\r\n", "\n")


def _key(label: Any, offers: str) -> forms.CharField:
    widget = forms.TextInput({"list": offers, "placeholder": _("Any"), "autocomplete": "off"})
    return forms.CharField(label=label, required=False, widget=widget)


class TemplateForm(forms.Form):
    event = _key(_("Hazard or message type"), "events")
    vocabulary = _key(_("Vocabulary"), "vocabularies")
    language = _key(_("Language"), "languages")
    medium = forms.ChoiceField(
        label=_("Medium"), required=False, choices=[("", _("Any")), *labels.MEDIA.items()]
    )
    headline = Source(_("Headline"), 1)
    description = Source(_("Description"), 3)
    instruction = Source(_("Instruction"), 3)
    text = Source(_("Whole message"), 3)
    reviewed = forms.BooleanField(label=_("Reviewed: a fluent speaker has checked it"), required=False)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    template = None if pk is None else get_object_or_404(Template, pk=pk)
    hub = Hub.get()
    events = completeness.events(hub)
    asked = Template(reviewed=False, **{key: request.GET.get(key, "") for key in Template.KEYS})
    initial = forms.model_to_dict(template or asked, exclude=["id"])
    initial["event"] = events.get(initial["event"], initial["event"])
    form = TemplateForm(posted(request), initial=initial)
    if changing.succeeds(
        request, form, lambda keys: template_editing.save(template, keys, actor=request.user.actor)
    ):
        return changing.done(request, gettext("The template is saved."), labels.LIST)
    return page(
        request,
        "wording/editor.html",
        title=_("Edit a template") if template else _("Add a template"),
        back=labels.LIST,
        form=form,
        stored=template,
        events=events.values(),
        vocabularies=labels.vocabularies(),
        languages={tag: language_name(tag) for tag in completeness.languages(hub)},
        **_tried(form.cleaned_data if form.is_bound else initial, hub),
    )


@requires(Right.CONFIGURE, methods=POST)
def preview(request: Request) -> HttpResponse:
    form = TemplateForm(request.POST)
    form.is_valid()
    return page(request, "wording/_preview.html", **_tried(form.cleaned_data, Hub.get()))


@requires(Right.CONFIGURE, methods=POST)
def mark_reviewed(request: Request, pk: int) -> HttpResponse:
    template_editing.mark_reviewed(get_object_or_404(Template, pk=pk), actor=request.user.actor)
    return changing.done(request, gettext("The template is marked as reviewed."), labels.LIST)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    template = get_object_or_404(Template, pk=pk)
    back = Back(template, "wording_edit", pk)
    if changing.confirmed(request, lambda: template_editing.remove(template, actor=request.user.actor)):
        return changing.done(request, gettext("The template is removed."), labels.LIST)
    consequence = gettext("Its readers will get the next most specific template, or the alert's own words.")
    return changing.confirm_page(request, gettext("Remove the template"), consequence, back)


def _tried(keys: Mapping[str, Any], hub: Hub) -> dict[str, Any]:
    """What the preview shows: the sample's values, and either the message or why there is none."""
    now, template = timezone.now(), Template(event=fold(keys.get("event", "")))
    shown: dict[str, Any] = {}
    try:
        if any(keys.get(part) for part in Template.PARTS):
            template = template_editing.checked(keys)
            shown["sample"] = sample = samples.of(template, hub, now)
            if template.medium in ("", "sms"):
                route = Routes(None).to_people.get("sms")
                shown |= {"sms": sms.measure(sample.text), "most_parts": route and route.sms_parts}
    except BreaksRules as refusal:
        shown["faults"] = [fault.cause if isinstance(fault, Fault) else fault for fault in refusal.faults]
    except Problem as problem:
        shown["failure"] = str(problem)
    language = template.language or hub.language
    return shown | {
        "tried": template,
        "language": language,
        "is_vouched": hub.profile.is_reviewed(language),
        "placeholders": samples.values(template, hub, now),
    }
