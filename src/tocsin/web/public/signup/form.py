"""What a visitor has filled in so far. It goes back and forth whole, so that it needs no script."""

import json
from collections.abc import Callable
from functools import wraps
from http import HTTPStatus
from typing import Concatenate, ParamSpec

from django.http import HttpRequest, HttpResponse, QueryDict
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from tocsin.channels.base import Medium
from tocsin.directory.models import Area
from tocsin.noticeboard import spots
from tocsin.signup import offer
from tocsin.signup.offer import Refusal
from tocsin.signup.subscribers import MOST_PLACES, Choices
from tocsin.web.public.site import reading
from tocsin.web.public.site.reading import Reader

_MOST_BYTES = 16_384
_ALL_SHOWN_UP_TO = 60
P = ParamSpec("P")
View = Callable[Concatenate[HttpRequest, P], HttpResponse]


def takes_a_form(view: View[P]) -> View[P]:
    @wraps(view)
    def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponse:
        if request.method == "POST":
            if int(request.META.get("CONTENT_LENGTH") or 0) > _MOST_BYTES:
                why = f"The form is over {_MOST_BYTES:,} bytes."
                return HttpResponse(why, "text/plain", HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
            # Or another site could ask for codes from each of its visitors' addresses.
            if request.headers.get("Sec-Fetch-Site") == "cross-site":
                return HttpResponse("The form came from another site.", "text/plain", HTTPStatus.FORBIDDEN)
        return view(request, *args, **kwargs)

    return csrf_exempt(require_http_methods(["GET", "HEAD", "POST"])(guarded))


class Form:
    def __init__(self, reader: Reader, given: QueryDict) -> None:
        self._reader, self._given = reader, given
        self.sms, self.email = given.get("sms", ""), given.get("email", "")
        self.medium = given.get("medium", "")
        self.sought = given.get("find", "").strip()
        self.everywhere = "everywhere" in given
        ids = [int(text) for text in given.getlist("place") if text.isdecimal() and len(text) < 10]
        self.chosen = spots.by_ids(ids[: 5 * MOST_PLACES], reader.language)
        tags, asked = reading.offered(reader.hub), given.get("warn_in", "")
        self.language = asked if asked in tags else reader.language if reader.language in tags else tags[0]
        self.error = ""

    def show(self, places: list[int], everywhere: bool, language: str) -> None:
        self.chosen, self.everywhere = spots.by_ids(places, self._reader.language), everywhere
        self.language = language or self.language

    @property
    def needs_search(self) -> bool:
        return Area.objects.count() > _ALL_SHOWN_UP_TO

    @property
    def found(self) -> list[spots.Place]:
        language = self._reader.language
        if self.sought:
            return spots.like(self.sought, language)
        rows = Area.objects.filter(parent=None) if self.needs_search else Area.objects.all()
        return spots.named(rows.order_by("name", "pk"), language) if rows.count() <= _ALL_SHOWN_UP_TO else []

    def choices(self) -> Choices:
        return Choices(self.language, [place.pk for place in self.chosen], self.everywhere)

    def address(self, media: list[Medium]) -> tuple[Medium, str]:
        if self.medium not in media:
            raise Refusal("bad_medium")
        medium, given = Medium(self.medium), self._given.get(self.medium, "")
        try:
            written = json.loads(given) if medium is Medium.PUSH else given
        except (ValueError, RecursionError):
            raise Refusal("bad_push") from None
        return medium, offer.address(medium, written, self._reader.hub)
