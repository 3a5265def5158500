"""What the officer decides about a forecast."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from tocsin import cap
from tocsin.alerts.models import Alert
from tocsin.directory.models import User
from tocsin.forecasts import drafting
from tocsin.forecasts.assessment import USUAL_KM, Assessment, Choices
from tocsin.forecasts.models import Upload
from tocsin.forecasts.placing import FURTHEST_KM, Atlas
from tocsin.web.templatetags.moments import moment

_A_YEAR_IN_MINUTES = 366 * 24 * 60
_REAL, _EXERCISE = "real", "exercise"


class ChoicesForm(forms.Form):
    """Always bound: what the request does not give is the hazard's default."""

    def __init__(self, upload: Upload, given: QueryDict) -> None:
        self._measures = upload.measures
        defaults, magnitude = self._measures.defaults, self._measures.magnitude
        self.left_out = frozenset(int(n) for n in given.getlist("out") if n.isdecimal() and len(n) < 19)
        usual = {str(k): f"{n:.10g}" for k, n in (*defaults.severity.items(), *defaults.urgency.items())}
        super().__init__({"km": str(USUAL_KM)} | usual | given.dict())
        self._severities = sorted(defaults.severity, key=lambda level: level.rank)
        for severity in self._severities:
            label = _("%(level)s from (%(unit)s)") if magnitude.unit else _("%(level)s from")
            self.fields[severity] = forms.FloatField(
                label=label % {"level": _(severity), "unit": magnitude.unit}
            )
        for urgency in defaults.urgency:
            label = _("%s within (min)") % _(urgency)
            self.fields[urgency] = forms.FloatField(label=label, min_value=0, max_value=_A_YEAR_IN_MINUTES)
        self.fields |= self._fields_about_areas()

    def _fields_about_areas(self) -> dict[str, forms.Field]:
        levels = [
            (depth, _("Larger, such as %s") % names[0]) for depth, names in Atlas().coarser_levels().items()
        ]
        return {
            "km": forms.FloatField(label=_("Offshore reach (km)"), min_value=0, max_value=FURTHEST_KM),
            "depth": forms.TypedChoiceField(
                label=_("Areas to warn"),
                choices=[("", _("The smallest")), *levels],
                coerce=int,
                empty_value=None,
                required=False,
            ),
            "unmeasured": forms.TypedChoiceField(
                label=_("Areas with only a time"),
                choices=[
                    ("", _("Do not warn")),
                    *((s.value, _("Warn as %s") % _(s)) for s in self._severities),
                ],
                coerce=cap.Severity,
                empty_value=None,
                required=False,
            ),
        }

    def clean(self) -> dict[str, Any]:
        if not self.errors:
            thresholds, worse = self.choices.thresholds, self._measures.magnitude.worse or "higher"
            if not thresholds.is_in_order(worse):
                self.add_error(None, _("Each graver severity must begin at a worse value."))
            minutes = [thresholds.urgency[level] for level in cap.Urgency if level in thresholds.urgency]
            if minutes != sorted(set(minutes)):
                self.add_error(None, _("Immediate must have fewer minutes than Expected."))
        return self.cleaned_data

    @property
    def choices(self) -> Choices:
        given, defaults = self.cleaned_data, self._measures.defaults
        adjusted = {
            "severity": {level: given[level] for level in self._severities},
            "urgency": {level: given[level] for level in defaults.urgency},
        }
        thresholds = defaults.model_copy(update=adjusted)
        return Choices(thresholds, given["km"], given["depth"], given["unmeasured"], self.left_out)


class DraftForm(forms.Form):
    def __init__(self, user: User, upload: Upload, given: QueryDict | None) -> None:
        super().__init__(given)
        self._user = user
        self._live = {str(alert.pk): alert for alert in drafting.updatable(user, upload)}
        kinds = [] if upload.is_practice else [(_REAL, _("A new, real warning"))]
        kinds += [(pk, _as_update(alert)) for pk, alert in self._live.items()]
        kinds += [(_EXERCISE, _("A new exercise"))]
        self.fields["kind"] = forms.ChoiceField(
            label=_("Draft it as"),
            choices=kinds,
            initial=None if self._live else kinds[0][0],  # With a warning in force, the officer must say.
            widget=forms.RadioSelect,
            error_messages={"invalid_choice": _("That is not possible now. Choose again.")},
        )
        if self._live and upload.measures.all_clear:
            self.fields["clear"] = forms.BooleanField(
                label=_("In an update, give the all-clear to areas that are now below every threshold"),
                help_text=_("Otherwise they keep their earlier warning, as do all that this forecast omits."),
                required=False,
            )
        if upload.faults:
            self.fields["skip_faults"] = forms.BooleanField(
                label=_("Go on without the bad rows"), required=False
            )

    def draft(self, assessment: Assessment) -> Alert:
        kind, skip = self.cleaned_data["kind"], self.cleaned_data.get("skip_faults", False)
        if earlier := self._live.get(kind):
            clear = self.cleaned_data.get("clear", False)
            return drafting.update(self._user, assessment, earlier, clear=clear, skip_faults=skip)
        return drafting.new_alert(self._user, assessment, is_exercise=kind == _EXERCISE, skip_faults=skip)


def _as_update(alert: Alert) -> str:
    is_real = alert.status == cap.Status.ACTUAL
    label = (
        _("An update of “%(alert)s”, %(time)s")
        if is_real
        else _("An update of the EXERCISE “%(alert)s”, %(time)s")
    )
    return label % {"alert": alert, "time": moment(alert.released_at)}
