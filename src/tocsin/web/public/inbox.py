"""The demo's stand-in for phones."""

from pathlib import Path

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from tocsin.channels import inbox
from tocsin.directory.models import Address, User
from tocsin.web.public.pages import page

_SHOWN = 200


@require_safe
@never_cache
def phones(request: HttpRequest) -> HttpResponse:
    """It shows everyone's messages to anyone, so it exists only in the demo."""
    if not settings.DEMO_INBOX:
        raise Http404
    messages = inbox.read(Path(settings.DEMO_INBOX), _SHOWN)
    known = Address.objects.filter(value__in=[message["address"] for message in messages])
    names = {address.value: str(address.recipient) for address in known.select_related("recipient")}
    names |= User.objects.values_list("phone", "name")
    return page(
        request, "public/inbox.html", inbox=[m | {"name": names.get(m["address"], "")} for m in messages]
    )
