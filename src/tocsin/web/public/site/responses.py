"""Pages, and the headers that let a cache stand in for the hub."""

import hashlib
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.cache import get_conditional_response
from django.utils.http import http_date

from tocsin.web.public.site import reading
from tocsin.web.public.site.reading import Reader

# The longest that a cache may hide a new warning. A stale "no warnings" is worse than an error.
SHARED = "public, max-age=5, must-revalidate"
PRIVATE = "private, no-store"


def page(reader: Reader, template: str, *, status: int = 200, **context: object) -> HttpResponse:
    """Rendered without the request, so that nothing of a session can get into it."""
    context |= {"reader": reader, "hub": reader.hub, "say": reader.say, "now": timezone.now()}
    response = HttpResponse(render_to_string(f"public/{template}.html", context), status=status)
    response["Content-Language"] = reader.page_language.tag
    response["Cache-Control"] = PRIVATE
    return response


def not_found(reader: Reader) -> HttpResponse:
    title, hint = reader.say["not_found"], reader.say["check_link"]
    return page(reader, "site/message", status=HTTPStatus.NOT_FOUND, title=title, hint=hint)


def no_such_page(request: HttpRequest, exception: Exception) -> HttpResponse:
    return not_found(reading.of(request))


def shared(
    request: HttpRequest, response: HttpResponse, reader: Reader | None = None, modified: int | None = None
) -> HttpResponse:
    """Give the reader if the browser's language may have shaped the response."""
    response["Cache-Control"] = SHARED
    response["ETag"] = etag = f'"{hashlib.sha256(response.content).hexdigest()[:32]}"'
    if reader and not reader.is_chosen:
        response["Vary"] = "Accept-Language"
    if modified:
        response["Last-Modified"] = http_date(modified)
    return get_conditional_response(request, etag, modified, response) or response
