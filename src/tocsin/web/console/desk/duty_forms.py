from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tocsin.alerts.models import Shift
from tocsin.desk import dossiers, roster, sweeps, texts
from tocsin.directory.models import User
from tocsin.web.console.desk.common import Moment, line, passage
from tocsin.web.console.inputs import Lines, Several, offer, offer_rows


class NewShift(forms.Form):
    user = forms.ModelChoiceField(User.objects.none(), label=_("Who"), empty_label=None)
    post = forms.ChoiceField(label=_("Post"), choices=Shift.Post.choices)
    starts_at = Moment(_("From"), help_text=_("Empty means now."))
    ends_at = Moment(_("Until"), help_text=_("Empty means eight hours later."))

    def __init__(self, data: Any, by: User) -> None:
        super().__init__(data, initial={"user": by.pk})
        people = by.agency.users.filter(is_active=True).order_by("name")
        offer_rows(self, "user", people.filter(pk__in=[p.pk for p in people if roster.may_arrange(by, p)]))


class HandOver(forms.Form):
    to = forms.ModelChoiceField(User.objects.none(), label=_("To"), empty_label=_("Choose"))
    text = passage(
        _("What they should know"), rows=5, help_text=_("Open incidents and faults are shown to them anyway.")
    )

    def __init__(self, data: Any, by: User) -> None:
        super().__init__(data)
        others = by.agency.users.filter(is_active=True).exclude(pk=by.pk).order_by("name")
        offer_rows(self, "to", others.filter(pk__in=[p.pk for p in others if dossiers.is_staff(p)]))


class CallIn(forms.Form):
    people = Several(
        User.objects.none(),
        label=_("Who"),
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Staff who are off duty and have a phone or email."),
    )
    text = passage(_("Why, and where to come"), required=True, rows=3)

    def __init__(self, data: Any, by: User) -> None:
        super().__init__(data)
        others = [person.pk for person in roster.off_duty(by.agency) if person != by]
        offer_rows(self, "people", User.objects.filter(pk__in=others).order_by("name"))


class Sweep(forms.Form):
    in_order = forms.MultipleChoiceField(
        label=_("Tick what is in order"), required=False, widget=forms.CheckboxSelectMultiple
    )
    remark = passage(_("What is wrong, or worth noting"))

    def __init__(self, data: Any, by: User) -> None:
        super().__init__(data)
        offer(self, "in_order", ((item, item) for item in sweeps.checklist(by.agency)))


class Fault(forms.Form):
    equipment = line(_("Equipment"), required=True)
    text = passage(_("What is wrong"), required=True, rows=3)


class Mending(forms.Form):
    outcome = passage(_("What was done"))


class Call(forms.Form):
    caller = line(_("Caller"), required=True, help_text=_("Their name, place and number."))
    text = passage(_("What they said"), required=True, rows=4)
    about = forms.ChoiceField(label=_("Incident"), required=False)

    NEW = "new"

    def __init__(self, data: Any, by: User) -> None:
        super().__init__(data)
        known = ((incident.pk, incident.title) for incident in dossiers.needing_eyes(by.agency)[:50])
        offer(self, "about", [("", _("None")), (self.NEW, _("Open a new incident")), *known])


class Routine(forms.Form):
    sweep_minutes = forms.IntegerField(
        label=_("Minutes between sweeps"),
        min_value=0,
        max_value=24 * 60,
        help_text=_("0 turns reminders off."),
    )
    checklist = Lines(label=_("Checklist"), max_length=texts.LONGEST_TEXT, help_text=_("One item to a line."))
    review_days = forms.IntegerField(
        label=_("Days between reviews of a contact list"), min_value=1, max_value=730
    )

    checklist.widget.attrs["rows"] = 8
