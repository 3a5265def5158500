from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tocsin.alerts import authority
from tocsin.alerts.models import Alert
from tocsin.directory.models import User
from tocsin.training import certificates, misuse, responders, rules, sanctions
from tocsin.training.models import Certificate, Misuse, Sanction
from tocsin.web.console.accounts import common
from tocsin.web.console.inputs import DayInput, Several, offer_rows
from tocsin.web.templatetags.moments import moment

_ALERTS_OFFERED = 100


def _day_field(**options: Any) -> forms.DateField:
    return forms.DateField(widget=DayInput(), **options)


class _Passed(forms.Form):
    course = forms.CharField(label=_("Course or trainer"), required=False, max_length=200)
    passed_on = _day_field(label=_("Passed on"), initial=certificates.today)
    valid_until = _day_field(label=_("Valid until"), required=False, help_text=_("Left empty, for a year."))


class CertificateForm(_Passed):
    kind = forms.ChoiceField(label=_("What was passed"), choices=Certificate.Kind.choices)

    field_order = ["kind"]


class CourseForm(_Passed):
    people = Several(responders.listed(), error_messages={"required": _("Tick at least one responder.")})


class SanctionForm(forms.Form):
    kind = forms.TypedChoiceField(
        label=_("Decision"),
        coerce=Sanction.Kind,
        widget=forms.RadioSelect,
        choices=[
            (Sanction.Kind.NONE, _("No action")),
            (Sanction.Kind.RETRAINING, _("Retraining: their rights stay as they are")),
            (Sanction.Kind.PROBATION, _("Probation, with retraining: they cannot approve or release alone")),
            (Sanction.Kind.SUSPENSION, _("Suspension: they can only read and practise")),
            (Sanction.Kind.REVOCATION, _("Revocation: they are signed out, and can open nothing")),
            (Sanction.Kind.REINSTATEMENT, _("Reinstatement: the present measure ends")),
        ],
    )
    days = forms.IntegerField(
        label=_("For how many days"),
        required=False,
        min_value=1,
        max_value=sanctions.MOST_DAYS,
        help_text=_("For probation or suspension. Left empty, it lasts until they are reinstated."),
    )
    reason = forms.CharField(
        label=_("Reason"),
        max_length=1000,
        widget=forms.Textarea({"rows": 2, "dir": "auto"}),
        help_text=_("The user can read it, and so can whoever reads the audit log."),
    )


class AlertChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, alert: Alert) -> str:
        return f"{moment(alert.received_at)}: {str(alert)[:70]}"


class ReportForm(forms.Form):
    user = common.UserChoice(label=_("Whose account"), empty_label=_("Choose a user"))
    kind = forms.ChoiceField(label=_("What happened"), choices=Misuse.Kind.choices, widget=forms.RadioSelect)
    alert = AlertChoice(Alert.objects.none(), label=_("Alert"), required=False, empty_label=_("None"))
    account = forms.CharField(
        label=_("What you know"),
        max_length=5000,
        widget=forms.Textarea({"rows": 5, "dir": "auto"}),
        help_text=_("When, what, and what has been done since. Leave out passwords and codes."),
    )

    def offer_to(self, user: User) -> None:
        seen = authority.visible(user.agency).order_by("-received_at", "pk")
        latest = list(seen.values_list("pk", flat=True)[:_ALERTS_OFFERED])
        offer_rows(self, "user", misuse.reportable(user))
        offer_rows(self, "alert", seen.filter(pk__in=latest))


class RulesForm(forms.Form):
    replacing = forms.IntegerField(widget=forms.HiddenInput)
    text = forms.CharField(
        label=_("The rules"),
        max_length=rules.MOST_CHARACTERS,
        widget=forms.Textarea({"rows": 24, "dir": "auto"}),
        help_text=_("Plain text, with an empty line between rules."),
    )


class SignatureForm(forms.Form):
    version = forms.IntegerField()  # The page writes it, so that it is always that of the text shown.
    name = forms.CharField(label=_("Type your name to sign"), max_length=500)
