"""The page where a coordinator lends authority and takes it back."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import grants, users
from tocsin.directory.access import Right
from tocsin.errors import Problem
from tocsin.web.console.accounts import common, upkeep
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.inputs import offer_rows, posted


class GrantForm(forms.Form):
    user = common.UserChoice(label=_("Lend to"), empty_label=_("Choose a user"))
    role = forms.ChoiceField(
        label=_("Role"),
        choices=[(role.value, role.label) for role in grants.LENDABLE],
        widget=forms.RadioSelect,
    )
    hours = forms.IntegerField(
        label=_("For how many hours"), min_value=1, max_value=grants.MOST_HOURS, initial=12
    )
    reason = forms.CharField(
        label=_("Reason"), max_length=300, help_text=_("The user and the audit log get it.")
    )


@requires(Right.GRANT, methods=GET_OR_POST)
def index(request: Request) -> HttpResponse:
    me, form = request.user, GrantForm(posted(request))
    offer_rows(form, "user", users.within(me.agency).filter(is_active=True).exclude(pk=me.pk))
    if form.is_valid():
        with common.problems_onto(form):
            upkeep.lend(**form.cleaned_data, by=me)
            messages.success(request, gettext("%s has the role from now.") % form.cleaned_data["user"])
            return redirect("console:grants")
    lent, now = grants.within(me.agency), timezone.now()
    return page(
        request,
        "accounts/grants.html",
        form=form,
        in_force=lent.filter(ends_at__gt=now).order_by("ends_at"),
        rows=paged(request, lent.filter(ends_at__lte=now).order_by("-ends_at", "-pk")),
    )


@requires(Right.GRANT, methods=POST)
def revoke(request: Request, pk: int) -> HttpResponse:
    grant = get_object_or_404(grants.within(request.user.agency), pk=pk)
    try:
        upkeep.revoke(grant, by=request.user)
        messages.success(request, gettext("%s no longer has the role.") % grant.user)
    except Problem as problem:
        messages.warning(request, str(problem))
    return redirect("console:grants")
