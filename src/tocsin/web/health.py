from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from tocsin.directory.models import Hub


@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Hub.objects.exists()
    except DatabaseError:
        return HttpResponse("The database does not answer.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
