"""What the pages about accounts share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import quote, urlencode

import segno
from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _

from tocsin.directory.access import NotAllowed
from tocsin.directory.models import Hub, User
from tocsin.directory.users import BadDetail
from tocsin.errors import Problem
from tocsin.web.console.accounts import factors
from tocsin.web.console.base import page


class CodeForm(forms.Form):
    """`_fields.html` draws this field last, with `_code.html`."""

    code = forms.CharField(label=_("Security code"))


def password_field(label: Any, autocomplete: str, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, help_text=help_text, widget=widget, strip=False, max_length=1000)


@contextmanager
def problems_onto(form: forms.Form) -> Iterator[None]:
    """A problem ends the block and becomes an error of the form, beside its field if it has one."""
    try:
        yield
    except NotAllowed:
        raise
    except Problem as problem:
        about_code = isinstance(problem, factors.WrongCode | factors.UsedCode)
        field = problem.field if isinstance(problem, BadDetail) else "code" if about_code else None
        form.add_error(field if field in form.fields else None, str(problem))


def safe_next(request: HttpRequest) -> str:
    """Where the user was going, if that is a page of this console."""
    wanted, home = request.GET.get("next", ""), reverse("console:dashboard")
    is_ours = (
        wanted.startswith(home) and wanted.isprintable() and url_has_allowed_host_and_scheme(wanted, None)
    )
    return wanted if is_ours else home


def app_details(user: User, key: str) -> dict[str, str]:
    """What `_app.html` shows for an authenticator app to take in."""
    issuer = Hub.get().name.replace(":", " ")[:60]
    query = urlencode({"secret": key, "issuer": issuer}, quote_via=quote)
    code = segno.make_qr(f"otpauth://totp/{quote(user.username)}?{query}")
    return {
        "qr": code.svg_data_uri(scale=4, light="white"),
        "key": " ".join(key[start : start + 4] for start in range(0, len(key), 4)),
    }


def form_page(request: HttpRequest, form: forms.Form, **context: Any) -> HttpResponse:
    """`context` gives `title`, `back`, `action` (the words on the button) and perhaps `about`."""
    return page(request, "accounts/form.html", form=form, **context)


class UserChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **options: Any) -> None:
        super().__init__(User.objects.none(), **options)

    def label_from_instance(self, user: User) -> str:
        return f"{user} ({user.username}, {user.agency})"
