"""The filters at the top of a report."""

from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from tocsin.alerts import authority
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.models import Agency, Hub, User
from tocsin.errors import Problem
from tocsin.reports import hazards, selection, tallies
from tocsin.reports.models import Carriage
from tocsin.reports.selection import Selection
from tocsin.web.console.base import Request
from tocsin.web.console.inputs import DayInput, offer

_ANY = ("", _("Any"))
_SELECTING = ("since", "until", "practice", "hazard", "area", "agency", "user", "channel")


class Day(forms.DateField):
    widget = DayInput()

    def validate(self, value: date | None) -> None:
        if value and not 1990 <= value.year <= 2200:
            raise forms.ValidationError(_("Give a day between the years 1990 and 2200."))


class Place(forms.CharField):
    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"placeholder": _("Name or code"), "dir": "auto"})
        super().__init__(required=False, max_length=200, widget=widget, **options)

    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        try:
            return AreaIndex().find(text) if text else None
        except Problem as problem:
            raise forms.ValidationError(str(problem)) from None


class Filters(forms.Form):
    """A report names the fields that it offers."""

    since = Day(label=_("From"), required=False)
    until = Day(label=_("To"), required=False)
    hazard = forms.ChoiceField(label=_("Hazard"), required=False)
    area = Place(label=_("Area"))
    agency = forms.ModelChoiceField(
        Agency.objects.none(), label=_("Agency"), required=False, empty_label=_ANY[1], to_field_name="code"
    )
    user = forms.ModelChoiceField(User.objects.none(), label=_("User"), required=False, empty_label=_ANY[1])
    channel = forms.ChoiceField(label=_("Channel"), required=False)
    practice = forms.TypedChoiceField(
        label=_("Real or practice"),
        choices=[("", _("Real")), ("yes", _("Exercises and tests"))],
        coerce=bool,
        required=False,
    )
    by = forms.ChoiceField(label=_("Group by"), choices=tallies.By.choices, required=False)
    smallest = forms.BooleanField(label=_("The smallest areas"), required=False)

    def __init__(self, request: Request, offered: Sequence[str], *, days: int = 365) -> None:
        today = timezone.localdate()
        period = {"since": str(today - timedelta(days - 1)), "until": str(today), "by": tallies.By.HAZARD}
        super().__init__(period | {name: value for name, value in request.GET.items() if value})
        self._viewer = request.user.agency
        self.fields = {name: self.fields[name] for name in ("since", "until", *offered)}
        overseen = [agency.pk for agency in authority.overseen(self._viewer)]
        agencies, users = Agency.objects.filter(pk__in=overseen), User.objects.filter(agency__in=overseen)
        for name, rows in (("agency", agencies), ("user", users)):
            if isinstance(field := self.fields.get(name), forms.ModelChoiceField):
                field.queryset = rows.order_by("name")
        if "hazard" in offered:
            known = selection.visible(self._viewer).values_list("hazard", flat=True).distinct()
            offer(self, "hazard", [_ANY, *hazard_choices(list(known))])
        if "channel" in offered:
            used = Carriage.objects.order_by("channel").values_list("channel", flat=True).distinct()
            offer(self, "channel", [_ANY, *((name, name) for name in used)])

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and until < since:
            self.add_error("until", _("The period ends before it begins."))

    @property
    def selection(self) -> Selection:
        chosen = {name: value for name in _SELECTING if (value := self.cleaned_data.get(name))}
        return Selection(self._viewer, **chosen)


def hazard_choices(codes: Sequence[str]) -> list[tuple[str, str]]:
    profile = Hub.get().profile
    return sorted(((code, hazards.name(profile, code)) for code in codes if code), key=lambda pair: pair[1])


def in_words(form: forms.Form) -> list[tuple[object, object]]:
    """What was chosen, for a printed page, which has no form."""
    said: list[tuple[object, object]] = []
    for field in form:
        if value := field.value():
            choices = {str(key): label for key, label in getattr(field.field, "choices", ())}
            said.append((field.label, _("Yes") if value is True else choices.get(str(value), value)))
    return said
