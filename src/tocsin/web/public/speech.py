"""The sound that an alert links to, and that a telephone gateway plays. The link is the credential."""

from collections.abc import Callable
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from tocsin.alerts.models import Clip
from tocsin.delivery import speaking
from tocsin.errors import Problem
from tocsin.formats.speech import NoVoice
from tocsin.web import sounds


@require_safe
def listed(request: HttpRequest, pk: UUID) -> HttpResponse:
    return served(request, Clip.objects.filter(pk=pk, listed=True).first)


@require_safe
def call(request: HttpRequest, token: str) -> HttpResponse:
    return served(request, lambda: speaking.clip_named_by(token))


def served(request: HttpRequest, find: Callable[[], Clip | None]) -> HttpResponse:
    try:
        if (clip := find()) is None:
            raise Http404
        response = sounds.response(request, clip)
    except NoVoice:
        raise Http404 from None
    except Problem:  # Its cause is for operators, who get an alarm.
        return HttpResponse("The sound is not ready.\n", "text/plain", 503, headers={"Retry-After": "5"})
    is_public = clip.listed and clip.alert is not None and clip.alert.is_public
    response["Cache-Control"] = "public, max-age=86400, immutable" if is_public else "private, no-store"
    return response
