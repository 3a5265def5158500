from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.alerts import on_call
from tocsin.alerts.models import Incident
from tocsin.desk import contacts, dossiers, drafting, merging, texts
from tocsin.desk.models import Answer, Dossier, Ruling
from tocsin.directory.area_index import AreaIndex
from tocsin.directory.models import Area, Hub
from tocsin.errors import Problem
from tocsin.web.console.desk.common import Moment, Suggesting, line, passage
from tocsin.web.console.inputs import Lines, offer


class Places(Lines):
    def __init__(self, label: Any, **options: Any) -> None:
        hint = _("Names or codes of areas, one to a line.")
        super().__init__(label=label, help_text=hint, max_length=texts.LONGEST_TEXT, **options)

    def clean(self, value: Any) -> list[Any]:
        names = super().clean(value)
        try:
            return list(dict.fromkeys(map(AreaIndex().find, names))) if names else []
        except Problem as problem:
            raise forms.ValidationError(str(problem)) from None


def message_types() -> list[tuple[str, str]]:
    kinds = (kind for hazard in Hub.get().profile.hazards.values() for kind in hazard.message_types)
    warnings = (kind for kind in kinds if cap.ResponseType.ALL_CLEAR not in kind.response_types)
    return [(kind.code, kind.texts["en"].event) for kind in warnings]


class Record(forms.Form):
    title = line(_("Title"), required=True)
    event = line(_("Event"), widget=Suggesting)
    text = passage(_("Description"), rows=3)
    magnitude = forms.FloatField(label=_("Magnitude"), required=False, help_text=_("Of an earthquake."))
    observed_at = Moment(_("Observed"), help_text=_("Empty means now."))
    location = line(_("Location"), help_text=_("A country, region or ocean."))
    places = Places(_("Areas affected"))
    source = passage(
        _("Information source"), help_text=_("Alerts quote the first line. Put details below it.")
    )
    arrives_at = Moment(_("Estimated arrival"))
    severity = forms.ChoiceField(
        label=_("Estimated severity"), choices=[(s.value, _(s.value)) for s in reversed(cap.Severity)]
    )
    government_warned = forms.ChoiceField(label=_("Has our government warned?"), choices=Answer.choices)
    government_text = passage(_("The whole text of its warning"))
    others_warned = forms.ChoiceField(label=_("Have other governments warned?"), choices=Answer.choices)
    other_governments = line(_("Which governments"))

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["event"].widget.suggestions = [h.name for h in Hub.get().profile.hazards.values()]


class Opening(Record):
    is_practice = forms.BooleanField(label=_("This is an exercise"), required=False)


class Amendment(Record):
    """It remembers what it showed, so that saving it does not undo a revision that came meanwhile."""

    def __init__(self, data: Any, dossier: Dossier) -> None:
        shown = {name: getattr(dossier, name, None) for name in self.base_fields}
        for name in ("observed_at", "arrives_at"):
            shown[name] = (at := getattr(dossier, name)) and at.replace(second=0, microsecond=0)
        places = Area.objects.filter(pk__in=dossier.places).values_list("pk", flat=True)
        shown["places"] = list(map(AreaIndex().reference, places)) if places else []
        super().__init__(data, initial=shown | {"title": dossier.incident.title})
        self.fields["observed_at"].help_text = ""
        for field in self.fields.values():
            field.show_hidden_initial = True


class Verification(forms.Form):
    source = line(_("Second source"), required=True, widget=Suggesting)

    def __init__(self, data: Any, incident: Incident) -> None:
        super().__init__(data)
        hazard = dossiers.of(incident).hazard
        self.fields["source"].widget.suggestions = contacts.able_to_confirm(incident.agency, hazard)


class Decision(forms.Form):
    kind = forms.ChoiceField(label=_("Decision"), choices=Ruling.Kind.choices, widget=forms.RadioSelect)
    message_type = forms.ChoiceField(label=_("Alert to issue"), required=False)
    level = forms.ChoiceField(label=_("Level"), required=False)
    places = Places(_("Areas to warn"))
    executive = line(_("Decided by"), required=True, widget=Suggesting)
    details = passage(_("Instructions"))
    asked_at = Moment(_("Contacted at"))
    decided_at = Moment(_("Decided at"))

    def __init__(self, data: Any, incident: Incident) -> None:
        serving = [str(shift.user) for shift in on_call.serving(incident.agency, on_call.Post.EXECUTIVE)]
        super().__init__(data, initial={"executive": serving[0] if len(serving) == 1 else ""})
        listed = (contact.name for contact in contacts.executives(incident.agency))
        self.fields["executive"].widget.suggestions = list(dict.fromkeys([*serving, *listed]))
        unsaid = ("", _("Not specified"))
        offer(self, "message_type", [unsaid, *message_types()])
        offer(
            self, "level", [unsaid, *((name, gettext(name)) for name in drafting.levels(Hub.get().profile))]
        )


class Remark(forms.Form):
    text = passage(_("Note"), required=True)


class Signing(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, max_length=64)
    remarks = passage(_("Coordinator's remarks"), rows=3)


class Merger(forms.Form):
    into = forms.ModelChoiceField(
        Incident.objects.none(),
        label=_("It is the same event as"),
        empty_label=_("Choose"),
        help_text=_(
            "This one is closed, and its signs, calls and alerts move to that one. It cannot be undone."
        ),
    )

    def __init__(self, data: Any, incident: Incident) -> None:
        super().__init__(data)
        field = self.fields["into"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = merging.partners(incident)
        field.label_from_instance = lambda one: f"{one} ({one.code})"  # type: ignore[method-assign, assignment]
