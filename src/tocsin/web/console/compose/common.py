"""What the editor's views share."""

from collections.abc import Callable
from functools import wraps
from typing import Any
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from pydantic import ValidationError
from pydantic_core import to_json

from tocsin.alerts import authority, lifecycle, review
from tocsin.alerts.models import Alert
from tocsin.alerts.sheets.reading import Invalid
from tocsin.directory.access import NotAllowed
from tocsin.errors import Problem
from tocsin.web.console.alerts.common import find
from tocsin.web.console.base import Request, View


def editable(request: Request, pk: UUID) -> Alert:
    alert = find(request, pk)
    authority.demand_edit(request.user, alert)
    return alert


def number(text: str | None) -> int:
    """An id from a form or a query."""
    if not (text and text.isascii() and text.isdecimal() and len(text) < 18):
        raise Http404
    return int(text)


def upload(request: Request) -> "UploadedFile[bytes]":
    if not isinstance(file := request.FILES.get("file"), UploadedFile):
        raise Problem(_("Choose a file."))
    return file


def answers_script(view: Callable[..., object]) -> View:
    """Sends what the view returns as JSON, and a Problem as its `problem`."""

    @wraps(view)
    def answer(request: Request, **arguments: Any) -> HttpResponse:
        try:
            return _json(view(request, **arguments))
        except Invalid as invalid:
            return _json({"problem": str(invalid), "faults": [f._asdict() for f in invalid.faults]}, 422)
        except (review.Stale, lifecycle.WrongState) as problem:
            return _json({"problem": str(problem)}, 409)
        except Problem as problem:
            return _json({"problem": str(problem)}, 403 if isinstance(problem, NotAllowed) else 422)
        except ValidationError:
            return _json({"problem": _("The hub could not read what the page sent. Reload the page.")}, 400)

    return answer


def _json(data: object, status: int = 200) -> HttpResponse:
    return HttpResponse(to_json(data), "application/json", status=status)
