"""An alert as a page and as a file, and a recipient's own view of it."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import etag, require_http_methods, require_safe

from tocsin import cap
from tocsin import home as hub_home
from tocsin.alerts.models import Alert, Content, State
from tocsin.delivery import answers, subscribing
from tocsin.delivery.models import Status
from tocsin.directory.models import Hub
from tocsin.formats.language_tags import closeness
from tocsin.tailoring import languages
from tocsin.web.public import push

CAP_TYPE = "application/cap+xml"


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    warnings = Alert.objects.published().live().exclude(msg_type=cap.MsgType.CANCEL)
    return page(
        request,
        "public/home.html",
        alerts=warnings.select_related("agency").order_by("-priority", "-released_at"),
    )


@require_safe
def alert(request: HttpRequest, pk: str) -> HttpResponse:
    found = get_object_or_404(Alert.objects.published(), pk=pk)
    return page(request, "public/alert.html", **_shown(found, found.message.infos))


@require_safe
@etag(lambda request, pk: pk)  # A released alert never changes.
def cap_file(request: HttpRequest, pk: str) -> HttpResponse:
    found = get_object_or_404(Alert.objects.published(), pk=pk)
    return HttpResponse(bytes(Content.objects.only("signed").get(alert=found).signed), CAP_TYPE)


@require_safe
def certificate(request: HttpRequest) -> HttpResponse:
    return HttpResponse(hub_home.read_key(hub_home.certificate_file()), "application/x-pem-file")


@csrf_exempt  # The link is the credential, and there is no session to abuse.
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def personal(request: HttpRequest, token: str) -> HttpResponse:
    """Only a POST acknowledges, because mail scanners open links."""
    delivery = answers.find_by_token(token)
    if delivery is None or delivery.plan.alert is None:
        raise Http404
    if request.method == "POST":
        answers.acknowledge(delivery)
    found, variant, hub = delivery.plan.alert, delivery.variant, Hub.get()
    infos = sorted(found.message.infos, key=lambda info: -closeness(variant.language, info.language))
    subscriber = subscribing.subscriber(delivery)
    is_exercise = found.status == cap.Status.EXERCISE
    return page(
        request,
        "public/personal.html",
        **_shown(found, infos if variant.in_scope else ()),
        variant=variant,
        words=languages.words(variant.language, hub),
        exercise=languages.exercise_mark(variant.language, hub) if is_exercise else "",
        acknowledged=delivery.status == Status.ACKNOWLEDGED,
        push=subscriber and push.offer(f"{request.path}/push", subscriber),
    )


def _shown(found: Alert, infos: list[cap.Info] | tuple[cap.Info, ...]) -> dict[str, Any]:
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
