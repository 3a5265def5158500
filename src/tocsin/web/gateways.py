"""Calls from gateways. The unguessable token in the path is their credential."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from tocsin.channels.base import Answer, Call
from tocsin.channels.speaker import Speaker
from tocsin.delivery import answers
from tocsin.directory.models import Hub


@csrf_exempt
@require_http_methods(["GET", "POST"])
def receipt(request: HttpRequest, token: str) -> HttpResponse:
    return _response(answers.take_receipt(token, _call(request)))


@csrf_exempt
@require_http_methods(["GET", "POST"])
def reply(request: HttpRequest, token: str) -> HttpResponse:
    return _response(answers.take_reply(token, _call(request)))


def _call(request: HttpRequest) -> Call:
    hub, query = Hub.get(), request.META.get("QUERY_STRING")
    return Call(
        # From the hub's own address: behind a proxy, the request's is not the one that the gateway signed.
        url=f"{hub.url}{request.path_info}{f'?{query}' if query else ''}",
        headers={name.lower(): value for name, value in request.headers.items()},
        query={name: str(value) for name, value in request.GET.items()},
        form={name: str(value) for name, value in request.POST.items()},
        speaker=Speaker(engine=hub.engine),
    )


def _response(answer: Answer) -> HttpResponse:
    return HttpResponse(answer.body, answer.content_type, answer.status)
