"""An alert as a page and as a file."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import etag, require_safe

from tocsin import cap
from tocsin import home as hub_home
from tocsin.alerts.models import Alert, Content, State
from tocsin.directory.models import Hub

CAP_TYPE = "application/cap+xml"


@require_safe
@etag(lambda request, pk: pk)  # A released alert never changes.
def cap_file(request: HttpRequest, pk: str) -> HttpResponse:
    found = get_object_or_404(Alert.objects.published(), pk=pk)
    return HttpResponse(bytes(Content.objects.only("signed").get(alert=found).signed), CAP_TYPE)


@require_safe
def certificate(request: HttpRequest) -> HttpResponse:
    return HttpResponse(hub_home.read_key(hub_home.certificate_file()), "application/x-pem-file")


def _shown(found: Alert, infos: tuple[cap.Info, ...]) -> dict[str, Any]:
    lapsed = found.state == State.RELEASED and found.expires_at <= timezone.now()
    return {
        "alert": found,
        "infos": infos,
        "is_test": bool(Hub.get().profile.test_mark(found.message, "en")),
        "state": State.EXPIRED if lapsed else found.state,
        "successor": found.corrections.published().order_by("released_at").last(),
    }


def page(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    hub = Hub.get()
    with timezone.override(hub.zone):
        return render(request, template, {"hub": hub, **context})
