"""Asking for a code and giving it."""

from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from tocsin.channels.base import Medium
from tocsin.directory import browsers
from tocsin.noticeboard import spots
from tocsin.signup import codes, offer, subscribers
from tocsin.signup.offer import Refusal
from tocsin.web.public.signup.form import Form, takes_a_form
from tocsin.web.public.site import reading
from tocsin.web.public.site.reading import Reader
from tocsin.web.public.site.responses import not_found, page


@takes_a_form
def sign_up(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    return _ask(request, reader, is_joining=True) if offer.is_open(reader.hub) else not_found(reader)


@takes_a_form
def come_back(request: HttpRequest) -> HttpResponse:
    reader = reading.of(request)
    is_there = subscribers.can_come_back(reader.hub)
    return _ask(request, reader, is_joining=False) if is_there else not_found(reader)


@takes_a_form
def confirm(request: HttpRequest) -> HttpResponse:
    reader, ticket = reading.of(request), request.POST.get("ticket", "")
    if not ticket:
        return redirect(reader.link("/signup"))
    again = "/me" if request.POST.get("again") == "/me" else "/signup"
    try:
        subscriber = codes.confirm(ticket, request.POST.get("code", ""))
    except Refusal as refusal:
        status = HTTPStatus.UNPROCESSABLE_ENTITY
        return page(reader, "signup/code", status=status, ticket=ticket, again=again, error=str(refusal))
    return redirect(reader.link(subscribers.path_of(subscriber)))


def _ask(request: HttpRequest, reader: Reader, *, is_joining: bool) -> HttpResponse:
    if not (media := offer.media()):
        return page(
            reader, "site/message", status=HTTPStatus.SERVICE_UNAVAILABLE, title=reader.say["no_channel"]
        )
    form, status = Form(reader, request.POST), HTTPStatus.OK
    if request.method != "POST":
        form.medium = media[0]
        if isinstance(place := spots.find(reader.query["area"], reader.language), spots.Place):
            form.chosen = [place]
    elif not form.sought:
        try:
            choices = form.choices() if is_joining else None
            visitor = request.META.get("REMOTE_ADDR", "")
            medium, address = form.address(media)
            ticket = codes.ask(medium, address, form.language, choices, visitor=visitor)
            shown = "" if medium is Medium.PUSH else address  # So that they can see a slip of the finger.
            return page(reader, "signup/code", ticket=ticket, again=request.path, address=shown)
        except Refusal as refusal:
            form.error = str(refusal)
            status = HTTPStatus.TOO_MANY_REQUESTS if form.error == "busy" else HTTPStatus.UNPROCESSABLE_ENTITY
    push_key = browsers.public_key() if Medium.PUSH in media else ""
    return page(
        reader, "signup/ask", status=status, form=form, media=media, push_key=push_key, is_joining=is_joining
    )
