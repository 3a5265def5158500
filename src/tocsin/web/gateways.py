"""Calls from gateways. The unguessable id in the path is their credential."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from tocsin.delivery import answers


@csrf_exempt
@require_http_methods(["GET", "POST"])
def receipt(request: HttpRequest, message_id: str) -> HttpResponse:
    fields = {name: str(value) for form in (request.GET, request.POST) for name, value in form.items()}
    known = answers.take_receipt(message_id, fields)
    return HttpResponse(content_type="text/plain", status=200 if known else 404)
