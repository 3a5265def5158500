"""A responder's standing page. The link is the credential, and the page needs no script."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from tocsin.directory.models import Hub, Recipient, fold
from tocsin.errors import Problem
from tocsin.field import judging, letters, links, reporting, visits
from tocsin.field.models import Probe, Reach
from tocsin.web.public import pages


@csrf_exempt  # There is no session to abuse.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def report(request: HttpRequest, token: str) -> HttpResponse:
    if (person := links.holder(token)) is None:
        return _withdrawn(request)
    hub = Hub.get()
    typed, fault = visits.Typed.of(request.POST), ""
    if request.method == "POST":
        try:
            # Sent on, so that reloading the answer reports nothing again.
            return redirect(f"{request.path}?sent={visits.take(person, typed).pk}")
        except Problem as problem:
            fault = str(problem)
    language, say = letters.language_of(person, hub), letters.words(person, hub)
    number = request.GET.get("sent", "")
    sent = person.field_reports.filter(pk=number).first() if number.isdecimal() and len(number) < 15 else None
    names = {code: one.name_in(language) for code, one in reporting.hazards(hub.profile).items()}
    return _page(
        request,
        "report",
        person,
        status=422 if fault else 200,
        hazards=sorted(names.items(), key=lambda choice: fold(choice[1])),
        typed=typed,
        fault=fault,
        confirmation=reporting.confirmation(sent, say) if sent else "",
    )


@csrf_exempt
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def check_in(request: HttpRequest, token: str, number: int) -> HttpResponse:
    """Only a POST answers, because mail scanners open links."""
    person = links.holder(token)
    if person is None:
        return _withdrawn(request)
    if request.method == "POST":
        judging.answer_by_page(person, number)
    probe = Probe.objects.filter(pk=number, recipient=person).select_related("result__check_in").first()
    is_open = bool(probe and probe.result.check_in.is_open)
    is_heard = bool(probe and probe.reach == Reach.HEARD)
    return _page(request, "check_in", person, is_open=is_open, is_heard=is_heard, token=token)


def _withdrawn(request: HttpRequest) -> HttpResponse:
    """Nothing is known of the reader. What they wrote is given back, to send another way."""
    hub = Hub.get()
    tags = dict.fromkeys(letters.language_of(Recipient(language=tag), hub) for tag in hub.all_languages)
    said = {tag: hub.profile.words[tag].field.withdrawn for tag in tags}
    return _page(
        request, "withdrawn", Recipient(), status=404, said=said, typed=visits.Typed.of(request.POST)
    )


def _page(
    request: HttpRequest, name: str, person: Recipient, *, status: int = 200, **more: Any
) -> HttpResponse:
    hub = Hub.get()
    language = letters.language_of(person, hub)
    response = pages.page(
        request,
        f"public/field/{name}.html",
        person=person,
        language=language,
        say=letters.words(person, hub),
        **more,
    )
    response.status_code = status
    return response
