"""A recipient's own view of an alert. The link is the credential, and the page needs no script."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods, require_safe

from tocsin import cap
from tocsin.alerts.models import State
from tocsin.alerts.speech import hearing
from tocsin.delivery import answers, subscribing
from tocsin.delivery.models import Delivery, Status
from tocsin.errors import Problem
from tocsin.tailoring import languages
from tocsin.villages import plans, understanding, visits
from tocsin.villages.models import Message
from tocsin.villages.reading import Reading
from tocsin.web.public import pages, push, speech


@csrf_exempt  # There is no session to abuse.
@never_cache
@gzip_page
@require_http_methods(["GET", "HEAD", "POST"])
def page(request: HttpRequest, token: str) -> HttpResponse:
    """Only a POST acknowledges, because mail scanners open links."""
    delivery = _find(token)
    if request.method == "POST":
        try:
            visits.take(delivery, request.POST)
        except Problem as problem:
            return HttpResponseBadRequest(f"{problem}\n", "text/plain")
    reading = Reading(delivery, request.GET.get("language", ""))
    alert, hub, language = reading.alert, reading.hub, reading.language
    subscriber = subscribing.subscriber(delivery)
    is_lapsed = alert.state == State.RELEASED and alert.expires_at <= timezone.now()
    return pages.page(
        request,
        "public/personal.html",
        reading=reading,
        path=request.path,
        variant=reading.variant,
        words=languages.words(language, hub),
        exercise=languages.exercise_mark(language, hub) if alert.status == cap.Status.EXERCISE else "",
        is_test=hub.profile.is_marked_test(alert.message),
        state=State.EXPIRED if is_lapsed else alert.state,
        acknowledged=delivery.status == Status.ACKNOWLEDGED,
        **_answering(reading),
        push=subscriber and push.offer(f"{request.path}/push", subscriber),
    )


@require_safe
def audio(request: HttpRequest, token: str) -> HttpResponse:
    reading = Reading(_find(token), request.GET.get("language", ""))
    return speech.served(
        request, lambda: hearing.clip(reading.alert, reading.spoken) if reading.spoken else None
    )


def _find(token: str) -> Delivery:
    if (delivery := answers.find_by_token(token)) is None:
        raise Http404
    return delivery


def _answering(reading: Reading) -> dict[str, Any]:
    if not reading.messages:
        return {}
    message, language, hub = reading.messages[0], reading.language, reading.hub
    answer = message.answer
    asks = message.errand is None and (answer.understood_at is None or answer.is_misunderstood)
    return {
        "answer": answer,
        "newest": answer.newest,
        "is_errand": message.errand is not None,
        "hazards": understanding.hazards(answer, language, hub) if asks else {},
        "levels": understanding.levels(answer, language, hub) if asks else {},
        "plans": [plan for each in reading.messages for plan in _plans(each, reading)],
    }


def _plans(message: Message, reading: Reading) -> list[dict[str, Any]]:
    answer, language, hub = message.answer, reading.language, reading.hub
    return [
        {"village": answer.name, "hazard": understanding.name_of(told, answer, language, hub), "plan": plan}
        for told, plan in plans.for_answer(answer, language, hub)
        if answer.village
    ]
