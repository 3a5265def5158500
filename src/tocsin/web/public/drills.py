"""A reception or interoperability report. The link is the credential, and the page needs no script."""

from contextlib import suppress
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from tocsin.directory.models import Hub, Recipient
from tocsin.drills import reporting
from tocsin.drills.models import Report, Stage
from tocsin.field import letters
from tocsin.profiles import drill_words
from tocsin.profiles.drill_words import DrillWords
from tocsin.web.public import pages

_WORDS = ("device", "heard", "problems", "observations")
_LONGEST = 2000
_FOR_PARTNERS = {
    "title": "Interoperability report",
    "outcome": "Did the test reach your network?",
    "device": "On which system?",
    "heard": "What did your system show or log?",
    "closed": "Reports on this test are closed.",
}


class Answers(forms.Form):
    def __init__(self, say: DrillWords, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["outcome"] = forms.ChoiceField(
            label=say.outcome,
            choices=[(value, getattr(say, value)) for value in Report.Outcome.values],
            widget=forms.RadioSelect,
            error_messages=dict.fromkeys(("required", "invalid_choice"), say.choose),
        )
        self.fields["received_at"] = forms.TimeField(
            label=say.received_at,
            required=False,
            widget=forms.TimeInput({"type": "time"}, format="%H:%M"),
            input_formats=("%H:%M", "%H.%M", "%H:%M:%S"),
            error_messages={"invalid": say.bad_time},
        )
        for name in _WORDS:
            widget = forms.Textarea({"rows": 1 if name == "device" else 3, "dir": "auto"})
            self.fields[name] = forms.CharField(
                label=getattr(say, name), required=False, max_length=_LONGEST, widget=widget
            )


@csrf_exempt  # There is no session to abuse.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def report(request: HttpRequest, token: str) -> HttpResponse:
    if (found := reporting.by_token(token)) is None:
        raise Http404
    hub, is_partner = Hub.get(), found.kind == Report.Kind.INTEROPERABILITY
    language = "en" if is_partner else letters.language_of(found.recipient or Recipient(), hub)
    say = drill_words.of(hub.profile, language).model_copy(update=_FOR_PARTNERS if is_partner else {})
    clock = found.received_at and found.received_at.astimezone(hub.zone).time()
    posted = request.POST if request.method == "POST" else None
    form = Answers(say, posted, initial=vars(found) | {"received_at": clock})
    if form.is_valid():
        typed = form.cleaned_data
        at = typed.pop("received_at")
        with suppress(reporting.Closed):
            reporting.file(found, received_at=at and reporting.moment_of(found.drill, at), **typed)
            return redirect(request.path)
    found.drill.refresh_from_db(fields=["stage"])
    is_open = found.drill.stage == Stage.SCORED
    context = {"report": found, "form": form, "is_open": is_open, "say": say, "language": language}
    response = pages.page(request, "public/drill_report.html", **context)
    if posted is not None:
        response.status_code = 422 if is_open else 409
    return response
