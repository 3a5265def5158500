"""The form of an agency: its entry in the setup file, with the chain of approval spread over rows."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from tocsin.cap import Scope, Severity
from tocsin.directory import delegation
from tocsin.directory.models import ANY, Agency, Channel, User, fold
from tocsin.web.console.inputs import Lines, offer
from tocsin.web.console.manage.categories import threshold

_SPARE_LEVELS = 2
_OWN = "own"
_NAMED = "agency:"  # Before a code, which could itself be "own".
_LIMIT = _("One to a line. * is any, and empty is none.")


class AgencyForm(forms.Form):
    code = forms.CharField(label=_("Code"))
    name = forms.CharField(label=_("Name"))
    parent = forms.ChoiceField(label=_("Agency above it"), required=False)
    station = forms.CharField(
        label=_("Station id"), required=False, help_text=_("Up to 8 characters, for SAME headers.")
    )
    senders = Lines(label=_("Senders"), help_text=_LIMIT)
    events = Lines(label=_("Events"), help_text=_LIMIT)
    areas = Lines(label=_("Codes of areas"), help_text=_LIMIT)
    scopes = forms.MultipleChoiceField(
        label=_("Scopes"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        choices=[(ANY, _("Any")), *((scope.value, _(scope.value)) for scope in Scope)],
    )
    channels = forms.MultipleChoiceField(
        label=_("Channels"), required=False, widget=forms.CheckboxSelectMultiple
    )
    release = forms.ChoiceField(
        label=_("Its alerts go out"),
        widget=forms.RadioSelect,
        choices=[
            (Agency.Release.APPROVAL.value, _("After approval")),
            (Agency.Release.DIRECT.value, _("Directly, with no second person")),
        ],
    )
    direct_within_minutes = forms.IntegerField(
        label=_("Short lead time, in minutes"),
        required=False,
        help_text=_("Danger that comes this soon needs no approval. Empty means never."),
    )
    phone_approval = forms.BooleanField(
        label=_("An approval given by telephone may be recorded"), required=False
    )
    remind_minutes = forms.IntegerField(label=_("Minutes between reminders"))
    reminders = forms.IntegerField(label=_("Reminders before asking a stand-in"))
    officers = Lines(label=_("Officers"), help_text=_("Called when an alert is held."))
    copies = Lines(
        label=_("Standing copies"), help_text=_("They get each real, public alert from here and below.")
    )

    def __init__(self, data: QueryDict | None, user: User, agency: Agency | None) -> None:
        keys = delegation.keys_of(agency or Agency()) | ({} if agency else delegation.inherited(user.agency))
        super().__init__(data, initial=keys)
        self._fixed = delegation.fixed_keys(user, agency)
        self._offer_parents(user, agency)
        self._offer_channels()
        self._add_levels(user, keys["approvals"])
        for name, field in self.fields.items():
            field.disabled = ("approvals" if name.startswith("level") else name) in self._fixed

    def levels(self) -> list[list[forms.BoundField]]:
        parts = ("agency", "min_severity", "approvers", "by_area")
        return [[self[f"level{number}_{part}"] for part in parts] for number in self._numbers]

    def changes(self) -> dict[str, Any]:
        typed = {key: self.cleaned_data[key] for key in self.base_fields}
        typed["approvals"] = [self._level(n) for n in self._numbers if self.cleaned_data[f"level{n}_agency"]]
        return {key: value for key, value in typed.items() if key not in self._fixed}

    def clean(self) -> None:
        for key in {"scopes", "channels"}.intersection(self.changed_data) - self._fixed:
            if ANY in (ticked := self.cleaned_data.get(key, [])) and len(ticked) > 1:
                self.add_error(key, _("Untick Any to allow only some."))
        for agency, *details in self.levels():
            if not agency.value() and any(detail.value() for detail in details):
                self.add_error(agency.name, _("Choose an agency, or empty the rest of the level."))

    def _level(self, number: int) -> dict[str, Any]:
        fields = self.levels()[number - 1]
        agency, severity, approvers, by_area = (self.cleaned_data[field.name] for field in fields)
        return {
            "agency": None if agency == _OWN else agency.removeprefix(_NAMED),
            "min_severity": severity or None,
            "approvers": approvers.replace(",", " ").split(),
            "by_area": [code.strip() for code in by_area.split(",") if code.strip()],
        }

    def _offer_parents(self, user: User, agency: Agency | None) -> None:
        if agency == user.agency:
            choices = [(agency.parent.code, agency.parent.name) if agency.parent else ("", _("None"))]
        else:
            below = agency.with_those_below() if agency else []
            choices = [(each.code, each.name) for each in user.agency.with_those_below() if each not in below]
        offer(self, "parent", choices)

    def _offer_channels(self) -> None:
        """The setup file may have spelt a name in another letter case."""
        names = {fold(name): name for name in Channel.objects.order_by("pk").values_list("name", flat=True)}
        names |= {fold(name): name for name in self.initial["channels"] if name != ANY}
        offer(self, "channels", [(ANY, _("Any")), *((name, name) for name in names.values())])

    def _add_levels(self, user: User, levels: list[dict[str, Any]]) -> None:
        spare = 0 if "approvals" in self._fixed else _SPARE_LEVELS
        self._numbers = range(1, len(levels) + spare + 1)
        related = [*reversed(list(user.agency.chain())), *user.agency.with_those_below()]
        names = {level["agency"]: level["agency"] for level in levels if "agency" in level}
        names |= {agency.code: agency.name for agency in related}
        choices = [("", _("No level")), (_OWN, _("Its own")), *((_NAMED + c, n) for c, n in names.items())]
        for number in self._numbers:
            self.fields |= {
                f"level{number}_agency": forms.ChoiceField(
                    label=_("Agency"), required=False, choices=choices
                ),
                f"level{number}_min_severity": threshold(_("Least severity"), Severity),
                f"level{number}_approvers": forms.CharField(label=_("Only these usernames"), required=False),
                f"level{number}_by_area": forms.CharField(
                    label=_("Or, by area, one of these below it"),
                    required=False,
                    widget=forms.TextInput({"placeholder": _("Codes, such as DDM-*")}),
                ),
            }
        for number, level in enumerate(levels, start=1):
            self.initial = {
                **self.initial,
                f"level{number}_agency": _NAMED + level["agency"] if "agency" in level else _OWN,
                f"level{number}_min_severity": level.get("min_severity", ""),
                f"level{number}_approvers": ", ".join(level.get("approvers", ())),
                f"level{number}_by_area": ", ".join(level.get("by_area", ())),
            }
