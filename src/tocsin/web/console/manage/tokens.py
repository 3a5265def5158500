"""The pages of the tokens with which agencies' systems call the API."""

from typing import Any

from django import forms
from django.db.models import F, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import access, agencies, tokens
from tocsin.directory.access import Right
from tocsin.directory.models import Token
from tocsin.web.console import changing
from tocsin.web.console.accounts import second_factor
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import offer, posted

_LIST = Back(_("Tokens"), "tokens")


class TokenForm(forms.Form):
    agency = forms.ChoiceField(label=_("Agency"), help_text=_("Alerts go out with this agency's authority."))
    label = forms.CharField(label=_("Label"), max_length=200, help_text=_("The system that will use it."))
    channel = forms.ChoiceField(label=_("What it can do"), required=False)


@requires(Right.MANAGE)
def index(request: Request) -> HttpResponse:
    rows = _own(request).order_by(F("revoked_at").desc(nulls_first=True), "-pk")
    return page(request, "manage/tokens.html", rows=paged(request, rows))


@requires(Right.MANAGE, methods=GET_OR_POST)
def create(request: Request) -> HttpResponse:
    form, made = TokenForm(posted(request)), {}
    offer(form, "agency", ((each.code, each.name) for each in request.user.agency.with_those_below()))
    partners = tokens.partners() if access.may(request.user, Right.CONFIGURE) else {}
    limited = ((name, gettext("Only post the feedback of %s") % name) for name in partners)
    offer(form, "channel", [("", gettext("Send alerts")), *limited])

    def make(typed: dict[str, Any]) -> None:
        second_factor.demand(request, request.POST.get("code", ""))
        made["secret"] = tokens.create(
            agencies.find(typed["agency"]),
            label=typed["label"],
            channel=typed["channel"],
            actor=request.user.actor,
        )

    # No redirect, since the secret would have to be stored to outlive this request.
    if changing.succeeds(request, form, make):
        return page(
            request,
            "manage/token_made.html",
            title=_("Your new token"),
            back=_LIST,
            secret=made["secret"],
            partner=form.cleaned_data["channel"],
        )
    title, action = _("Create a token"), _("Create the token")
    return changing.form_page(request, form, template="token.html", title=title, back=_LIST, action=action)


@requires(Right.MANAGE, methods=GET_OR_POST)
def revoke(request: Request, pk: int) -> HttpResponse:
    token = get_object_or_404(_own(request), pk=pk)
    if changing.confirmed(request, lambda: tokens.revoke(pk, actor=request.user.actor)):
        return changing.done(request, gettext("Token %s is revoked.") % pk, _LIST)
    consequence = gettext("The system that uses it can no longer send alerts for %s. This cannot be undone.")
    if token.channel:
        consequence = gettext("The partner on %s can no longer post feedback with it. This cannot be undone.")
    name = f"{pk} ({token.label})" if token.label else pk
    return changing.confirm_page(
        request, gettext("Revoke token %s") % name, consequence % (token.channel or token.agency), _LIST
    )


def _own(request: Request) -> QuerySet[Token]:
    return Token.objects.filter(agency__in=request.user.agency.with_those_below()).select_related(
        "agency", "channel"
    )
