"""What monitoring asks."""

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4

from tocsin.directory.models import Hub
from tocsin.operations import metrics as figures
from tocsin.operations import pulse

_NO_DATABASE = "The database does not answer."


@require_safe
@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    """Without a worker it can still take alerts, so a load balancer must not ask for one."""
    try:
        Hub.objects.exists()
        missing = pulse.missing() if "worker" in request.GET else []
    except DatabaseError:
        return _said(_NO_DATABASE, 503)
    return _said(f"No {' or '.join(missing)} is running.", 503) if missing else _said("ok", 200)


@require_safe
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    scheme, _, token = request.headers.get("Authorization", "").partition(" ")
    try:
        if scheme.lower() == "bearer" and figures.may_read(token.strip()):
            return HttpResponse(figures.page(), CONTENT_TYPE_PLAIN_0_0_4)
    except DatabaseError:
        return _said(_NO_DATABASE, 503)
    refusal = _said('Send a valid token as "Authorization: Bearer TOKEN".', 401)
    refusal["WWW-Authenticate"] = "Bearer"
    return refusal


def _said(text: str, status: int) -> HttpResponse:
    return HttpResponse(f"{text}\n", "text/plain", status=status)
