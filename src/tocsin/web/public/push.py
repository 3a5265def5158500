"""What a browser tells the hub about its push subscription."""

import json
from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from tocsin.channels.push.subscription import Subscription
from tocsin.delivery import answers, subscribing
from tocsin.directory import browsers
from tocsin.directory.models import Recipient
from tocsin.errors import Problem

_MOST_BYTES = 8192
_ACTOR = "browser"


def offer(url: str, recipient: Recipient | None = None) -> dict[str, Any] | None:
    """The `push` of `public/_push.html`, whose button POSTs the subscription to `url`."""
    key = browsers.public_key()
    known = browsers.fingerprints(recipient) if key and recipient else []
    return {"key": key, "url": url, "known": known} if key else None


@csrf_exempt  # The link is the credential.
@require_POST
def subscribe(request: HttpRequest, token: str) -> HttpResponse:
    delivery = answers.find_by_token(token)
    if delivery is None or (recipient := subscribing.subscriber(delivery)) is None:
        raise Http404
    return answer(
        request, lambda given: browsers.subscribe(recipient, Subscription.from_browser(given), actor=_ACTOR)
    )


@csrf_exempt  # The old subscription is the credential.
@require_POST
def change(request: HttpRequest) -> HttpResponse:
    def replace(given: dict[str, Any]) -> None:
        new = None if given.get("new") is None else Subscription.from_browser(given["new"])
        browsers.replace(Subscription.from_browser(given.get("old")), new, actor=_ACTOR)

    return answer(request, replace)


def answer(request: HttpRequest, act: Callable[[dict[str, Any]], None]) -> HttpResponse:
    try:
        act(_read(request))
    except Problem as problem:
        return JsonResponse({"detail": str(problem)}, status=422)
    return HttpResponse(status=204)


def _read(request: HttpRequest) -> dict[str, Any]:
    try:
        given = json.loads(request.body) if len(request.body) <= _MOST_BYTES else None
    except (ValueError, RecursionError):
        given = None
    if not isinstance(given, dict):
        raise Problem(f"The body must be a JSON object of at most {_MOST_BYTES:,} bytes.")
    return given
