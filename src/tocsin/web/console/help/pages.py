"""A guide, or all of them, as pages to read or as slides."""

from django.http import HttpResponse

from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.web.console.base import Request, page, requires
from tocsin.web.console.help.library import guides


@requires(Right.VIEW)
def index(request: Request) -> HttpResponse:
    return page(request, "help/index.html", guides=guides().values(), own=access.roles(request.user))


@requires(Right.VIEW)
def read(request: Request, name: str = "") -> HttpResponse:
    """With no name, the whole handbook."""
    shown = [guides()[name]] if name else list(guides().values())
    return page(request, "help/read.html", guides=shown, is_whole=not name, as_slides="slides" in request.GET)
