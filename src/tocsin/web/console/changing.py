"""The pages that change something: a form whose rules live below it, or a question to confirm."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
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


def _show(form: forms.Form, fault: str) -> None:
    if isinstance(fault, Fault):
        form.add_error(fault.key if fault.key in form.fields else None, fault.cause)
    else:
        form.add_error(None, fault)
