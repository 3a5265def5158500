from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import presets
from tocsin.directory import addresses, groups
from tocsin.directory.models import Hub, User
from tocsin.drills import scenarios
from tocsin.drills.models import EXERCISES, ON_THE_AIR, Drill, Kind, Repeat, Report, Start
from tocsin.errors import Problem
from tocsin.web.console.desk.common import Moment, line, passage
from tocsin.web.console.desk.incident_forms import Places, message_types
from tocsin.web.console.inputs import Lines, offer

_PRESET = "preset:"
_A_DAY = 24 * 60
_PURPOSES = {
    Kind.CLOSED: _("one group of responders, who acknowledge"),
    Kind.VILLAGE: _("everyone who takes part in exercises; villages activate their plans"),
    Kind.INTERNAL: _("the desk alone; nothing is sent"),
    Kind.PARTNER: _("the channels that are test partners, and no person"),
    Kind.WEEKLY: _("stations log it; the public gets nothing"),
    Kind.MONTHLY: _("stations air it, and the public gets it marked TEST"),
}


class PlanForm(forms.Form):
    title = line(_("Name"), required=True)
    kind = forms.ChoiceField(label=_("Kind"), widget=forms.RadioSelect, initial=Kind.CLOSED)
    start = forms.ChoiceField(label=_("How it begins"), choices=Start.choices)

    message = forms.ChoiceField(label=_("Message"), required=False)
    file = forms.FileField(
        label=_("Or replay a real alert"),
        required=False,
        help_text=_("Any CAP file. Its times are moved, and it is marked as practice."),
    )
    areas = Places(_("Areas"))
    group = forms.ChoiceField(
        label=_("Group"),
        required=False,
        help_text=_("An exercise reaches only its members. A closed one needs it."),
    )
    hazard_minutes = forms.IntegerField(
        label=_("Minutes from first sign to impact"),
        initial=90,
        min_value=1,
        max_value=7 * _A_DAY,
        help_text=_("The drill lasts this long, and reliability is measured against it."),
    )
    partners = Lines(
        label=_("Partners"),
        max_length=5000,
        help_text=_("Mailboxes or numbers, one to a line. After a test, each gets a link to report by."),
    )

    due_at = Moment(_("When"))
    repeat = forms.ChoiceField(
        label=_("Repeat"),
        choices=Repeat.choices,
        help_text=_("Monthly keeps the weekday, such as the first Wednesday."),
    )
    is_unannounced = forms.BooleanField(
        label=_("Unannounced"), required=False, help_text=_("Only coordinators see it until it begins.")
    )
    window_hours = forms.IntegerField(
        label=_("Window, in hours"),
        required=False,
        min_value=0,
        max_value=7 * 24,
        help_text=_("An unannounced drill begins at a random moment within it, which not even you are told."),
    )

    _CARDS = (
        (_("What"), ("title", "kind", "start")),
        (_("Scenario"), ("message", "file", "areas", "group", "hazard_minutes", "partners")),
        (_("Schedule"), ("due_at", "repeat", "is_unannounced", "window_hours")),
    )

    def __init__(self, user: User, *args: Any) -> None:
        super().__init__(*args)
        self._user, profile = user, Hub.get().profile
        self.fields["due_at"].required = True
        self.fields["due_at"].help_text = _("In the hub's time zone, %s.") % Hub.get().timezone
        offer(self, "kind", ((k.value, f"{k.label}: {_PURPOSES[k]}") for k in scenarios.kinds(profile)))
        saved = [(f"{_PRESET}{one.pk}", one.name) for one in presets.available(user.agency)]
        offered = {gettext("Presets"): saved, gettext("Types"): message_types()}
        offer(self, "message", [("", "—"), *((title, some) for title, some in offered.items() if some)])
        names = groups.open_to(user.agency).values_list("name", flat=True)
        offer(self, "group", [("", profile.default_group or "—"), *((name, name) for name in names)])

    def cards(self) -> list[tuple[object, list[forms.BoundField]]]:
        return [(title, [self[name] for name in names]) for title, names in self._CARDS]

    def clean_partners(self) -> list[str]:
        country, typed = Hub.get().country, self.cleaned_data["partners"]
        try:
            return [
                *dict.fromkeys(
                    addresses.normalise(addresses.likely_medium(one), one, country) for one in typed
                )
            ]
        except Problem as problem:
            raise forms.ValidationError(str(problem)) from None

    def clean(self) -> dict[str, Any]:
        typed = self.cleaned_data
        if self.errors:
            return typed
        sources = bool(typed["message"]) + bool(typed["file"])
        if typed["kind"] in ON_THE_AIR and sources:
            self.add_error("message", _("A required test has set words. Choose no message and no file."))
        elif typed["kind"] not in ON_THE_AIR and sources != 1:
            self.add_error("message", _("Choose either a message or a file to replay."))
        if typed["partners"] and typed["kind"] in (*EXERCISES, Kind.INTERNAL):
            self.add_error("partners", _("Partners take no part in this kind of drill."))
        return typed

    def drill(self) -> Drill:
        typed = self.cleaned_data
        same = ("title", "kind", "start", "repeat", "due_at", "hazard_minutes", "partners")
        return Drill(
            is_replay=bool(typed["file"]),
            is_announced=not typed["is_unannounced"],
            window_hours=typed["window_hours"] or 0,
            **{name: typed[name] for name in same},
        )

    def scenario(self) -> cap.Alert:
        typed = self.cleaned_data
        return scenarios.for_drill(self._source(), self._user, typed["kind"], typed["areas"], typed["group"])

    def _source(self) -> cap.Alert:
        typed = self.cleaned_data
        if typed["kind"] in ON_THE_AIR:
            return scenarios.required(self._user, typed["kind"])
        if typed["file"]:
            return scenarios.replayed(typed["file"].read())
        if typed["message"].startswith(_PRESET):
            preset = presets.available(self._user.agency).get(pk=typed["message"].removeprefix(_PRESET))
            return cap.from_json(preset.message)
        return scenarios.of_type(self._user, typed["message"])


class MarksForm(forms.Form):
    pass_mark = forms.FloatField(
        label=_("Pass mark"),
        min_value=0,
        max_value=1,
        step_size=0.01,
        help_text=_("From 0 to 1. Reliability and effectiveness must both reach it."),
    )
    hub_minutes = forms.IntegerField(
        label=_("The most minutes for the hub"),
        min_value=1,
        max_value=_A_DAY,
        help_text=_("Slower scores 0."),
    )
    village_minutes = forms.IntegerField(
        label=_("The most minutes for a village"),
        min_value=1,
        max_value=_A_DAY,
        help_text=_("Slower scores 0."),
    )


class HeadEndForm(forms.Form):
    outcome = forms.ChoiceField(
        label=_("How did the hub's side go?"), choices=Report.Outcome.choices, widget=forms.RadioSelect
    )
    problems = passage(_("Problems that the record does not show"), rows=3)
    observations = passage(_("Other observations"), rows=3)


class SignForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput)
    recommendations = passage(_("Recommendations"), required=True, rows=4)
