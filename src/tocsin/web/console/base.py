"""What every console view shares: the guard at its door, and the frame around its page."""

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import urlsplit

from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotAllowed
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext_lazy as _

from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, User
from tocsin.web.middleware import policy

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

View = Callable[..., HttpResponseBase]

GET = ("GET", "HEAD")
POST = ("POST",)
GET_OR_POST = (*GET, *POST)
_ROWS_A_PAGE = 50


class Request(HttpRequest):
    """A request that has passed the guard."""

    user: User


class Link(NamedTuple):
    label: "StrOrPromise"
    route: str
    rights: tuple[Right, ...] = (Right.VIEW,)


NAVIGATION = {
    _("Alerts"): [
        Link(_("Dashboard"), "dashboard"),
        Link(_("New alert"), "compose_start", (Right.WRITE,)),
        Link(_("Forecast"), "forecast_start", (Right.WRITE,)),
        Link(_("All alerts"), "alerts"),
        Link(_("Last mile"), "last_mile"),
        Link(_("Held"), "held"),
        Link(_("Presets"), "presets", (Right.WRITE,)),
        Link(_("Reports"), "reports"),
    ],
    _("Watch desk"): [
        Link(_("Incidents"), "incidents"),
        Link(_("Sources"), "sources", (Right.OPERATE, Right.CONFIGURE)),
        Link(_("Field reports"), "field_reports"),
        Link(_("Check-ins"), "check_ins"),
        Link(_("Duty desk"), "duty", (Right.OPERATE, Right.APPROVE)),
        Link(_("Contacts"), "contacts", (Right.OPERATE, Right.APPROVE)),
    ],
    _("Directory"): [
        Link(_("Recipients"), "recipients", (Right.CONFIGURE,)),
        Link(_("Villages"), "villages", (Right.CONFIGURE,)),
        Link(_("Reporting links"), "field_links", (Right.CONFIGURE,)),
        Link(_("Groups"), "groups", (Right.MANAGE,)),
        Link(_("Categories"), "categories", (Right.CONFIGURE,)),
        Link(_("Wording"), "wording", (Right.CONFIGURE,)),
        Link(_("Areas"), "areas", (Right.CONFIGURE,)),
        Link(_("Channels"), "channels", (Right.CONFIGURE, Right.OPERATE)),
    ],
    _("Authority"): [
        Link(_("Agencies"), "agencies", (Right.MANAGE,)),
        Link(_("Users"), "users", (Right.MANAGE,)),
        Link(_("Temporary authority"), "grants", (Right.GRANT,)),
        Link(_("Tokens"), "tokens", (Right.MANAGE,)),
        Link(_("Audit log"), "audit", (Right.AUDIT,)),
    ],
    _("Learning"): [
        Link(_("Drills"), "drills"),
        Link(_("Training"), "training"),
        Link(_("Help"), "help"),
    ],
}


def requires(*rights: Right, methods: tuple[str, ...] = GET) -> Callable[[View], View]:
    """Lets in users who hold any of the rights. With none named, the view is open to all."""

    def guard(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, **arguments: Any) -> HttpResponseBase:
            hub = Hub.get()
            with timezone.override(hub.zone), translation.override(_language(request)):
                if rights and not request.user.is_authenticated:
                    response: HttpResponseBase = _to_login(request)
                elif rights and access.rights(request.user).isdisjoint(rights):
                    response = _forbidden(request, _("Your roles do not include this page."))
                elif request.method not in methods:
                    response = HttpResponseNotAllowed(methods)
                else:
                    try:
                        response = view(request, **arguments)
                    except access.NotAllowed as refusal:
                        response = _forbidden(request, str(refusal))
            if not response.has_header("Cache-Control"):
                add_never_cache_headers(response)
            response.headers.setdefault("Content-Security-Policy", policy(images_from=_origin(hub.tile_url)))
            return response

        guarded.rights = rights  # type: ignore[attr-defined]
        return guarded

    return guard


def page(request: HttpRequest, template: str, *, status: int = 200, **context: object) -> HttpResponse:
    """Renders console/TEMPLATE. Templates get `hub`, `user`, and `may`, as in `may.approve`."""
    user = request.user
    rights = access.rights(user) if isinstance(user, User) else set()
    frame = {
        "hub": Hub.get(),
        "user": user,
        "request": request,
        "may": {right.value: True for right in rights},
        "navigation": lambda: _navigation(request.path, rights),
    }
    return render(request, f"console/{template}", frame | context, status=status)


def paged(request: HttpRequest, rows: QuerySet[Any]) -> Page[Any]:
    """The rows that `?page=` asks for; `console/_pages.html` draws the links."""
    return Paginator(rows, _ROWS_A_PAGE).get_page(request.GET.get("page"))


def _navigation(path: str, rights: set[Right]) -> list[dict[str, Any]]:
    urls = {
        link: reverse(f"console:{link.route}")
        for links in NAVIGATION.values()
        for link in links
        if rights & set(link.rights)
    }
    home = reverse("console:dashboard")
    here = max(
        (url for url in urls.values() if path == url or (url != home and path.startswith(url))),
        key=len,
        default="",
    )
    return [
        {"title": title, "links": shown}
        for title, links in NAVIGATION.items()
        if (
            shown := [
                {"label": k.label, "url": urls[k], "current": urls[k] == here} for k in links if k in urls
            ]
        )
    ]


def _language(request: Request) -> str:
    """The user's choice, if the console has been translated into it."""
    chosen = request.user.language if request.user.is_authenticated else ""
    return chosen or "en"


def _to_login(request: HttpRequest) -> HttpResponseBase:
    if "HX-Request" not in request.headers:
        return redirect_to_login(request.get_full_path())
    # A fragment cannot follow a redirect, so the whole page is told to.
    page_path = urlsplit(request.headers.get("HX-Current-URL", "")).path
    return HttpResponse(status=401, headers={"HX-Redirect": redirect_to_login(page_path).url})


def _forbidden(request: HttpRequest, why: "StrOrPromise") -> HttpResponse:
    return page(request, "forbidden.html", status=403, why=why)


def _origin(url: str) -> str:
    parts = urlsplit(url)
    return f"{parts.scheme}://{parts.netloc.replace('{s}', '*')}" if url else ""
