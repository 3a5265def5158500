from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from tocsin.directory.models import ANY, Hub
from tocsin.readers import cells
from tocsin.villages import editing, plans
from tocsin.villages.models import ResponsePlan, Village
from tocsin.web.console.inputs import Lines, offer


class VillageForm(forms.Form):
    id = forms.CharField(
        label=_("Id"), help_text=_("The villages file, and its neighbours, know it by this.")
    )
    name = forms.CharField(label=_("Name"))
    lat = forms.CharField(label=_("Latitude"), required=False)
    lon = forms.CharField(label=_("Longitude"), required=False)
    area = forms.CharField(
        label=_("Area"), required=False, help_text=_("The smallest that holds it, by code or name.")
    )
    primary = Lines(label=_("Primary contacts"), help_text=_("Responders' ids, one to a line."))
    alternate = Lines(label=_("Alternate contacts"), help_text=_("Tried when those stay silent."))
    neighbours = Lines(label=_("Neighbours"), help_text=_("Ids of villages that could carry the word here."))
    devices = Lines(label=_("Devices"), help_text=_("The names under which they acknowledge."))

    def __init__(self, data: QueryDict | None, village: Village) -> None:
        super().__init__(data)
        if village.pk:
            self.fields["id"].disabled = True
            for column, value in editing.values_of(village).items():
                self.initial[column] = cells.split(value) if isinstance(self.fields[column], Lines) else value


class PlanForm(forms.Form):
    hazard = forms.ChoiceField(label=_("Hazard"))
    language = forms.CharField(
        label=_("Language"), max_length=50, help_text=_("A tag or a name, such as si or Tamil.")
    )
    plan = forms.CharField(
        label=_("Plan"),
        widget=forms.Textarea({"rows": 10, "dir": "auto"}),
        help_text=_("Who does what, and where people go. Up to %s characters.") % f"{plans.LONGEST:,}",
    )

    def __init__(self, data: QueryDict | None, old: ResponsePlan | None) -> None:
        hub = Hub.get()
        given = {"hazard": old.hazard, "language": old.language, "plan": old.text} if old else {}
        super().__init__(data, initial={"language": hub.language} | given)
        known = {code: hazard.name for code, hazard in sorted(hub.profile.hazards.items())}
        choices = {"": "", **({old.hazard: old.hazard} if old else {}), **known, ANY: _("Any other hazard")}
        offer(self, "hazard", choices.items())
