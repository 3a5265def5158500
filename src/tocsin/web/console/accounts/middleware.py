"""What holds for every request of a session."""

from urllib.parse import urlsplit

from django.contrib import auth, messages
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import CsrfViewMiddleware
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from tocsin.audit import log
from tocsin.directory.models import Hub, User
from tocsin.web.middleware import Handler

_ACTIVE_AT = "active_at"
_NOTED_EVERY_SECONDS = 10  # Noting each keystroke's request would compete with warnings for the database.


def secure_cookies(get_response: Handler) -> Handler:
    """By the hub's url, since behind a TLS proxy every request looks like plain HTTP."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        for cookie in response.cookies.values():
            cookie["secure"] = urlsplit(Hub.get().url).scheme == "https"
        return response

    return middleware


class CsrfBehindProxy(CsrfViewMiddleware):
    """Trusts forms from the hub's url, which can change while the server runs."""

    @property
    def allowed_origins_exact(self) -> set[str]:
        return {"://".join(_own_origin())}

    @property
    def csrf_trusted_origins_hosts(self) -> list[str]:
        return [_own_origin()[1]]


def session_rules(get_response: Handler) -> Handler:
    """Ends idle sessions, and holds back a user whose password someone else chose."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path.startswith("/console/") and isinstance(user := request.user, User):
            if _has_idled(request):
                log.record(user.actor, "session.timed_out", user.actor)
                auth.logout(request)
                messages.info(request, _("You were signed out because the console was not used for a while."))
            elif user.must_change_password and (detour := _to_new_password(request)):
                return detour
        return get_response(request)

    return middleware


def note_activity(request: HttpRequest) -> None:
    request.session[_ACTIVE_AT] = timezone.now().timestamp()


def _has_idled(request: HttpRequest) -> bool:
    if _ACTIVE_AT not in request.session:
        note_activity(request)
    idle_seconds = timezone.now().timestamp() - request.session[_ACTIVE_AT]
    if idle_seconds >= Hub.get().idle_minutes * 60:
        return True
    if idle_seconds >= _NOTED_EVERY_SECONDS and "X-Background" not in request.headers:
        note_activity(request)
    return False


def _to_new_password(request: HttpRequest) -> HttpResponse | None:
    url = reverse("console:password")
    if request.path in (url, reverse("console:logout")):
        return None
    if "HX-Request" in request.headers:
        return HttpResponse(status=403, headers={"HX-Redirect": url})
    return redirect(
        f"{url}?{urlencode({'next': request.get_full_path()})}" if request.method == "GET" else url
    )


def _own_origin() -> tuple[str, str]:
    """As a browser writes it: in lower case, without the scheme's usual port."""
    url = urlsplit(Hub.get().url.lower())
    return url.scheme, url.netloc.removesuffix(":443" if url.scheme == "https" else ":80")
