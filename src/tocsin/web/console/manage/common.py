"""What the management pages share: forms whose rules live below them, and the plainest pages."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict, StreamingHttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from tocsin.directory.access import NotAllowed
from tocsin.directory.faults import BreaksRules, Fault, abridged
from tocsin.errors import Problem
from tocsin.web.console.base import Request, page

_MOST_LINES_SHOWN = 100


class Back(NamedTuple):
    """The page that this one hangs from."""

    label: object
    route: str
    pk: int | None = None

    @property
    def url(self) -> str:
        return reverse(f"console:{self.route}", args=[self.pk] if self.pk else [])


class Lines(forms.CharField):
    """A list, typed one item to a line."""

    def __init__(self, *, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, widget=forms.Textarea({"rows": 2}), **options)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [item for line in super().clean(value).splitlines() if (item := line.strip())]


def offer(form: forms.Form, name: str, choices: Iterable[tuple[Any, Any]]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ChoiceField)
    field.choices = list(choices)


def posted(request: Request) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def succeeds(request: Request, form: forms.Form, act: Callable[[dict[str, Any]], object]) -> bool:
    """Acts on a sound form. Faults go beside their fields, and a list of remarks onto the next page."""
    if not form.is_valid():
        return False
    try:
        remarks = act(form.cleaned_data)
    except NotAllowed:
        raise
    except Problem as problem:
        for fault in (
            abridged(problem.faults, _MOST_LINES_SHOWN)
            if isinstance(problem, BreaksRules)
            else [str(problem)]
        ):
            _show(form, fault)
        return False
    for remark in remarks if isinstance(remarks, list) else ():
        messages.warning(request, remark)
    return True


def done(request: Request, message: str, back: Back) -> HttpResponse:
    messages.success(request, message)
    return redirect(back.url)


def form_page(
    request: Request, form: forms.Form, *, template: str = "form.html", **context: Any
) -> HttpResponse:
    """`context` gives `title`, `back` and `action`, the words on the button."""
    return page(request, f"manage/{template}", form=form, **context)


def confirmed(request: Request, act: Callable[[], object]) -> bool:
    """For a page that asks first, and acts when it is posted."""
    if request.method != "POST":
        return False
    try:
        act()
    except Problem as problem:
        messages.error(request, _("Nothing was changed. %s") % problem)
        return False
    return True


def confirm_page(
    request: Request, action: str, consequence: str, back: Back, obstacles: Iterable[str] = ()
) -> HttpResponse:
    return page(
        request, "manage/confirm.html", title=action, consequence=consequence, back=back, obstacles=obstacles
    )


def csv_file(name: str, pieces: Iterator[str]) -> StreamingHttpResponse:
    # Without the byte order mark, Excel would garble every name that is not in English.
    response = StreamingHttpResponse(chain(["\ufeff"], pieces), content_type="text/csv; charset=utf-8")
    disposition = content_disposition_header(True, f"{name}-{timezone.localdate()}.csv")
    response["Content-Disposition"] = str(disposition)
    return response


def _show(form: forms.Form, fault: str) -> None:
    if isinstance(fault, Fault):
        form.add_error(fault.key if fault.key in form.fields else None, fault.cause)
    else:
        form.add_error(None, fault)
