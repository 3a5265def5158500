"""The pages on the doorstep."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory.models import User
from tocsin.web.console.accounts import common, entrance, factors, second_factor
from tocsin.web.console.base import GET_OR_POST, POST, page, requires
from tocsin.web.console.inputs import posted

_FIRST_SENDING = "first_sending"


class PasswordForm(forms.Form):
    username = forms.CharField(
        label=_("Username"),
        max_length=150,
        widget=forms.TextInput({"autocomplete": "username", "autocapitalize": "none", "autofocus": True}),
    )
    password = common.password_field(_("Password"), "current-password")


@requires(methods=GET_OR_POST)
def login(request: HttpRequest) -> HttpResponse:
    if request.user.is_authenticated:
        return redirect(common.safe_next(request))
    form = PasswordForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            entrance.give_password(request, **form.cleaned_data, destination=common.safe_next(request))
            _send_if_needed(request)
            return redirect("console:login_code")
    return page(request, "accounts/login.html", form=form)


@requires(methods=GET_OR_POST)
def code(request: HttpRequest) -> HttpResponse:
    if (visitor := entrance.half_way(request)) is None:
        return redirect("console:login")
    form = common.CodeForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            factor = entrance.give_code(request, visitor, form.cleaned_data["code"])
            return entrance.remember_browser(_welcome(request, visitor, factor), visitor.user)
    return page(
        request,
        "accounts/set_up.html" if visitor.new_app_key else "accounts/login_code.html",
        form=form,
        app=visitor.new_app_key and common.app_details(visitor.user, visitor.new_app_key),
        code_ways=second_factor.ways(visitor.user),
        code_sending=None if form.is_bound else request.session.get(_FIRST_SENDING),
        send_url=reverse("console:login_send_code"),
    )


@requires(methods=POST)
def send_code(request: HttpRequest) -> HttpResponse:
    if (visitor := entrance.half_way(request)) is None:
        return HttpResponse(status=401, headers={"HX-Redirect": reverse("console:login")})
    return page(request, "accounts/_sent.html", sending=second_factor.sending(visitor.user))


@requires(methods=POST)
def logout(request: HttpRequest) -> HttpResponse:
    entrance.leave(request)
    return redirect("console:login")


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return page(request, "accounts/stale_form.html", status=403)


def _send_if_needed(request: HttpRequest) -> None:
    """Someone with no app would have to ask for a code anyway."""
    request.session.pop(_FIRST_SENDING, None)
    visitor = entrance.half_way(request)
    if visitor and not visitor.new_app_key and not factors.has_app(visitor.user):
        request.session[_FIRST_SENDING] = second_factor.sending(visitor.user)


def _welcome(request: HttpRequest, visitor: entrance.HalfWay, factor: str) -> HttpResponse:
    if visitor.new_app_key:
        return recovery_codes_page(request, visitor.user, visitor.destination)
    if factor == factors.RECOVERY_CODE:
        left = factors.recovery_codes_left(visitor.user)
        count = ngettext("You have %d recovery code left.", "You have %d recovery codes left.", left) % left
        messages.info(request, f"{count} {gettext('Your account page makes new ones.')}")
    return redirect(visitor.destination)


def recovery_codes_page(request: HttpRequest, user: User, onward: str) -> HttpResponse:
    """No redirect, since the codes would have to be stored to outlive this request."""
    return page(
        request, "accounts/recovery_codes.html", codes=factors.renew_recovery_codes(user), onward=onward
    )
