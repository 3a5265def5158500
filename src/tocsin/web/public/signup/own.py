"""A subscriber's own page, the link that ends a mail's warnings, and what the hub says of privacy."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods, require_safe

from tocsin.delivery import archive, links
from tocsin.delivery.models import Delivery
from tocsin.directory import stops
from tocsin.noticeboard import board, entries, spots
from tocsin.noticeboard.entries import Entry
from tocsin.signup import erasing, holdings, offer, subscribers
from tocsin.signup.models import Subscriber
from tocsin.signup.offer import Refusal
from tocsin.web.public.signup.form import Form, takes_a_form
from tocsin.web.public.site import lists, reading
from tocsin.web.public.site.reading import Reader
from tocsin.web.public.site.responses import PRIVATE, not_found, page, shared


@takes_a_form
def settings(request: HttpRequest, token: str) -> HttpResponse:
    reader = reading.of(request)
    if (subscriber := subscribers.by_token(token)) is None:
        return not_found(reader)
    form, is_saved = Form(reader, request.POST), False
    can_choose = subscriber.recipient is not None or offer.is_open(reader.hub)
    _switch(request, subscribers.addresses_of(subscriber))
    if "warn_in" not in request.POST:
        form.show(
            *subscribers.choices_of(subscriber), subscriber.recipient.language if subscriber.recipient else ""
        )
    elif can_choose and not form.sought:
        try:
            subscribers.choose(subscriber, form.choices())
            is_saved = True
        except Refusal as refusal:
            form.error = str(refusal)
    return page(
        reader,
        "signup/own",
        status=HTTPStatus.UNPROCESSABLE_ENTITY if form.error else HTTPStatus.OK,
        form=form,
        path=request.path,
        subscriber=subscriber,
        address=reader.say["this_device"] if subscriber.medium == "push" else subscriber.address,
        is_listed=subscribers.listed_at(subscriber.address).exists(),
        is_stopped=bool(stops.of(subscriber.address)),
        is_saved=is_saved,
        can_choose=can_choose,
        warnings=_already_in_force(reader, subscriber),
    )


@require_safe
def data(request: HttpRequest, token: str) -> HttpResponse:
    if (subscriber := subscribers.by_token(token)) is None:
        return not_found(reading.of(request))
    return JsonResponse(
        holdings.export(subscriber),
        json_dumps_params={"indent": 2, "ensure_ascii": False},
        headers={"Cache-Control": PRIVATE, "Content-Disposition": 'attachment; filename="my-data.json"'},
    )


@takes_a_form
def erase(request: HttpRequest, token: str) -> HttpResponse:
    reader = reading.of(request)
    if (subscriber := subscribers.by_token(token)) is None:
        return not_found(reader)
    if request.method != "POST":
        return page(reader, "signup/erase", back=subscribers.path_of(subscriber))
    erasing.erase(subscriber)
    return page(reader, "site/message", title=reader.say["erased"])


@csrf_exempt  # Mail programs post here from anywhere, as RFC 8058 has it.
@require_http_methods(["GET", "HEAD", "POST"])
def leave(request: HttpRequest, token: str) -> HttpResponse:
    """Mail is forwarded, so the page hides the address. Scanners open links, so only a POST stops."""
    reader = reading.of(request)
    pk = links.from_leave_token(token) or 0
    delivery = Delivery.objects.filter(pk=pk).first() or archive.find(pk)
    if delivery is None or delivery.address.startswith(stops.ERASED):
        return not_found(reader)
    _switch(request, [delivery.address], is_stop_meant=request.method == "POST")
    name, at, domain = delivery.address.rpartition("@")
    return page(
        reader,
        "signup/leave",
        address=f"{name[:1]}…{at}{domain}",
        is_stopped=bool(stops.of(delivery.address)),
    )


@require_safe
def privacy(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    contact, has_subscribers = offer.settings(reader.hub).contact, subscribers.can_come_back(reader.hub)
    response = page(reader, "signup/privacy", contact=contact, has_subscribers=has_subscribers)
    return shared(request, response, reader)


def _already_in_force(reader: Reader, subscriber: Subscriber) -> list[Entry]:
    """People sign up when danger is near, and are not sent what went out before they did."""
    places, everywhere = subscribers.choices_of(subscriber)
    theirs = [None] if everywhere else spots.by_ids(places, reader.language)
    found = [entry for spot in theirs for entry in lists.warnings_for(reader, spot)]
    return entries.merged(board.gravest_first(found))[: lists.PER_PAGE]


def _switch(request: HttpRequest, addresses: list[str], *, is_stop_meant: bool = False) -> None:
    if "start" in request.POST:
        subscribers.start(addresses)
    elif is_stop_meant or "stop" in request.POST:
        subscribers.stop(addresses)
