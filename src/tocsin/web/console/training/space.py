"""The practice space: the console's own pages for an alert, served again inside a sandbox."""

from functools import cache
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.urls import URLPattern, get_resolver, get_urlconf, include, path, reverse, set_urlconf
from django.utils.translation import gettext as _

from tocsin.alerts.models import Alert
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.training import practising
from tocsin.training.models import Practice
from tocsin.web.console.alerts import urls as alert_urls
from tocsin.web.console.base import GET_OR_POST, Request, View, page, requires
from tocsin.web.console.compose import urls as compose_urls
from tocsin.web.console.panels import urls as panel_urls

_REHEARSED = ("alerts/<", "compose/", "new/")


class Rehearsal(NamedTuple):
    """Templates find it as `request.rehearsal`."""

    practice: Practice
    seats: list[User]
    way_out: str


def rehearsed(view: View) -> View:
    @requires(Right.VIEW, methods=GET_OR_POST)
    def in_sandbox(request: Request, **arguments: Any) -> HttpResponseBase:
        trainee, urlconf = request.user, get_urlconf()
        try:
            if (practice := practising.current(trainee)) is None:
                raise Problem(_("No practice is open. Begin one on the Training page."))
            with practising.inside(practice, keeping=request.method == "POST") as seats:
                request.user = seats[min(practice.seat, len(seats) - 1)]
                request.rehearsal = Rehearsal(practice, seats, reverse("console:dashboard"))  # type: ignore[attr-defined]
                set_urlconf(_urlconf())
                return view(request, **arguments)
        except Problem as problem:
            set_urlconf(urlconf)
            return _refused(
                request, problem, "console:practice:dashboard" if practice else "console:training"
            )
        finally:
            request.user = trainee
            set_urlconf(urlconf)

    return in_sandbox


def home(request: Request) -> HttpResponse:
    return page(request, "training/space.html", alerts=Alert.objects.order_by("-received_at", "pk"))


@cache
def patterns() -> list[URLPattern]:
    """Each has the name of the real page that it stands for."""
    real = [*alert_urls.urlpatterns, *compose_urls.urlpatterns, *panel_urls.urlpatterns]
    return [
        path("practice/", rehearsed(home), name="dashboard"),
        path("practice/alerts/", rehearsed(home), name="alerts"),
        *(
            path(f"practice/{one.pattern}", rehearsed(one.callback), name=one.name)
            for one in real
            if str(one.pattern).startswith(_REHEARSED)
        ),
    ]


@cache
def _urlconf() -> Any:
    """Of two routes with one name, Django links to the later. So pages in practice link to practice."""
    console = [*get_resolver("tocsin.web.console.urls").url_patterns, *patterns()]
    outside = [one for one in get_resolver().url_patterns if getattr(one, "namespace", "") != "console"]
    return (path("console/", include((console, "console"))), *outside)


def _refused(request: Request, problem: Problem, route: str) -> HttpResponseBase:
    if "HX-Request" in request.headers:
        return HttpResponse(status=204, headers={"HX-Redirect": redirect(route).url})
    if request.headers.get("Sec-Fetch-Dest") == "empty" or request.content_type == "application/json":
        return JsonResponse({"problem": str(problem)}, status=422)
    messages.warning(request, str(problem))
    return redirect(route)
