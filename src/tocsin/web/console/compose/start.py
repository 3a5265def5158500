"""Beginning an alert."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import beginnings, drafts, presets
from tocsin.alerts.models import Alert
from tocsin.directory import languages
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.errors import Problem
from tocsin.web.console.alerts.common import find
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, requires
from tocsin.web.console.compose import common, wording


class CapForm(forms.Form):
    xml = forms.CharField(label=_("Paste the CAP"), required=False, widget=forms.Textarea({"rows": 5}))
    file = forms.FileField(label=_("Or choose its file"), required=False)

    def clean(self) -> dict[str, Any]:
        if not self.errors and bool(self.cleaned_data["xml"]) == bool(self.cleaned_data["file"]):
            raise forms.ValidationError(_("Either paste the CAP or choose its file."))
        return self.cleaned_data

    def begin(self, request: Request) -> Alert:
        file, pasted = self.cleaned_data["file"], self.cleaned_data["xml"]
        submission = drafts.relay(request.user, file.read() if file else _as_utf8(pasted))
        if not submission.is_new:
            messages.info(request, _("The hub already has this alert. Here it is."))
        return submission.alert


class WordsForm(forms.Form):
    source = forms.CharField(label=_("Who issued it"))
    event = forms.CharField(label=_("Event"), help_text=_("Such as Flood, in the language of the text."))
    language = forms.CharField(label=_("Language"), help_text=_("Its name, or a tag such as ta."))
    headline = forms.CharField(label=_("Its headline, if it has one"), required=False)
    text = forms.CharField(label=_("Its text"), widget=forms.Textarea({"rows": 5, "dir": "auto"}))

    def clean_language(self) -> str:
        try:
            return languages.normalise(self.cleaned_data["language"])
        except Problem as problem:
            raise forms.ValidationError(str(problem)) from None

    def begin(self, request: Request) -> Alert:
        return beginnings.from_words(request.user, **self.cleaned_data)


@requires(Right.WRITE, methods=GET_OR_POST)
def start(request: Request) -> HttpResponseBase:
    hub, relay = Hub.get(), request.POST.get("relay")
    relays: dict[str, CapForm | WordsForm] = {
        "cap": CapForm(request.POST, request.FILES) if relay == "cap" else CapForm(),
        "words": WordsForm(request.POST if relay == "words" else None, initial={"language": hub.language}),
    }
    form = relays.get(relay or "")
    if request.method == "POST" and (form is None or form.is_valid()):
        try:
            return redirect("console:compose", (form.begin(request) if form else _begin(request)).pk)
        except Problem as problem:
            for reason in _reasons(problem):
                form.add_error(None, reason) if form else messages.error(request, reason)
    hazards = wording.choices(hub, request.user.agency)
    return page(
        request,
        "compose/start.html",
        status=422 if request.method == "POST" else 200,
        presets=presets.available(request.user.agency).defer("message"),
        events=[hazard["types"][0] for hazard in hazards if hazard["is_bare"]],
        hazards=[hazard for hazard in hazards if not hazard["is_bare"]],
        relays=relays,
    )


@requires(Right.WRITE, methods=POST)
def copy(request: Request, pk: UUID) -> HttpResponseBase:
    alert = beginnings.from_message(request.user, find(request, pk).message)
    return redirect("console:compose", alert.pk)


def _begin(request: Request) -> Alert:
    user = request.user
    if "preset" in request.POST:
        preset = get_object_or_404(presets.available(user.agency), pk=common.number(request.POST["preset"]))
        return beginnings.from_message(user, cap.from_json(preset.message))
    code = request.POST.get("type")
    return beginnings.from_type(user, code) if code else beginnings.from_nothing(user)


def _as_utf8(pasted: str) -> bytes:
    """Pasted text is no longer in the encoding that its declaration names."""
    return (pasted.partition("?>")[2].lstrip() if pasted.startswith("<?xml ") else pasted).encode()


def _reasons(problem: Problem) -> list[str]:
    if isinstance(problem, cap.CapError):
        return [finding.message for finding in problem.findings if finding.level is cap.Level.ERROR]
    return [str(problem)]
