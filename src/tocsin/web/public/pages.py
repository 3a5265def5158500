"""An alert as a file, the certificate that verifies it, and the frame of plain pages."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import etag, require_safe

from tocsin import home as hub_home
from tocsin.alerts.models import Alert, Content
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


def page(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    hub = Hub.get()
    with timezone.override(hub.zone):
        return render(request, template, {"hub": hub, **context})
