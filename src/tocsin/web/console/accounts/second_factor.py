"""Asking a signed-in user for a code again. A form includes `console/accounts/_code.html` for it."""

from functools import cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.errors import Problem
from tocsin.web.console.accounts import factors, lockout, sent_codes
from tocsin.web.console.base import POST, Request, page, requires


def demand(request: Request, code: str) -> None:
    """Raises a Problem that says why not. Call it outside a transaction, so that a failure counts."""
    factors.prove(request.user, code, lockout.Door.SIGNED_IN)


@requires(Right.VIEW, methods=POST)
def send_code(request: Request) -> HttpResponse:
    return page(request, "accounts/_sent.html", sending=sending(request.user))


def sending(user: User) -> dict[str, str]:
    """Sends a code, and returns the words for `_sent.html`."""
    try:
        return {
            "sent": _("A code is on its way to %s.")
            % ", ".join(map(sent_codes.masked, sent_codes.send(user)))
        }
    except Problem as problem:
        return {"not_sent": str(problem)}


def ways(user: User) -> dict[str, bool]:
    return {"app": factors.has_app(user), "sent": bool(sent_codes.destinations(user))}


def context(request: HttpRequest) -> dict[str, object]:
    """Lets any page include the code field. Those that do not pay nothing."""
    return {
        "code_ways": cache(lambda: ways(request.user) if isinstance(request.user, User) else {}),
        "demo_inbox": bool(settings.DEMO_INBOX),
    }
