"""The pages of the audit log."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.utils.translation import gettext_lazy as _

from tocsin.audit import log, search
from tocsin.audit.models import Entry
from tocsin.directory import oversight
from tocsin.directory.access import Right
from tocsin.web.console import exports
from tocsin.web.console.base import POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import DayInput, offer


def _day(label: Any) -> forms.DateField:
    # The calendar's first and last days cannot be moved between time zones.
    limits = [MinValueValidator(date(1970, 1, 1)), MaxValueValidator(date(9998, 12, 31))]
    widget = DayInput()
    return forms.DateField(label=label, required=False, widget=widget, validators=limits)


class Search(forms.Form):
    text = forms.CharField(label=_("Text"), required=False, max_length=200, widget=forms.SearchInput)
    actor = forms.CharField(label=_("Who"), required=False, max_length=200)
    action = forms.ChoiceField(label=_("Action"), required=False)
    since = _day(_("From"))
    until = _day(_("To"))

    def __init__(self, request: Request) -> None:
        super().__init__(request.GET)
        self._entries = oversight.visible(request.user.agency)
        actions = self._entries.order_by("action").values_list("action", flat=True).distinct()
        offer(self, "action", [("", _("Any")), *((action, action) for action in actions)])

    def found(self) -> QuerySet[Entry]:
        return (
            search.matching(self._entries, **self.cleaned_data) if self.is_valid() else Entry.objects.none()
        )


class KeptDigest(forms.Form):
    digest = forms.CharField(label=_("A digest that was kept earlier"), required=False)


@requires(Right.AUDIT)
def index(request: Request) -> HttpResponse:
    form = Search(request)
    return page(
        request, "manage/audit.html", search=form, rows=paged(request, form.found().order_by("-number"))
    )


@requires(Right.AUDIT, methods=POST)
def export(request: Request) -> HttpResponseBase:
    return exports.csv_file("audit", oversight.export(Search(request).found(), actor=request.user.actor))


@requires(Right.AUDIT)
def verify(request: Request) -> HttpResponse:
    """All of the chain is checked. Only numbers and digests are shown: an entry may be another agency's."""
    form = KeptDigest(request.GET)
    kept = form.cleaned_data["digest"].lower() if form.is_valid() else ""
    return page(
        request,
        "manage/audit_verify.html",
        title=_("Verify the audit log"),
        back=Back(_("Audit log"), "audit"),
        newest=log.newest(),  # First, so that it is among those that are checked.
        broken=log.first_broken(),
        form=form,
        kept=kept,
        kept_entry=Entry.objects.filter(digest=kept).first() if kept else None,
    )
