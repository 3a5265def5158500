"""The forms for adding and editing a user."""

from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from tocsin.directory.models import Agency, Role, User
from tocsin.web.console.accounts import common
from tocsin.web.console.inputs import offer_rows

_DUTIES = {
    Role.ADMINISTRATOR: _("manages users and settings, and cannot send"),
    Role.COORDINATOR: _("lends authority and reads the audit log"),
    Role.APPROVER: _("approves what others wrote"),
    Role.AUTHOR: _("writes and corrects alerts"),
    Role.MONITOR: _("resends and tests channels"),
    Role.VIEWER: _("only reads"),
}


class _Details(forms.Form):
    name = forms.CharField(label=_("Full name"), max_length=200)
    agency = forms.ModelChoiceField(Agency.objects.none(), label=_("Agency"), empty_label=None)
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        choices=[(role.value, format_lazy("{}: {}", role.label, duty)) for role, duty in _DUTIES.items()],
        widget=forms.CheckboxSelectMultiple,
    )
    phone = forms.CharField(
        label=_("Phone"),
        required=False,
        widget=forms.TelInput,
        help_text=_("Security codes and requests to approve go to the phone and the email."),
    )
    email = forms.CharField(label=_("Email"), required=False, widget=forms.EmailInput)
    alternate = common.UserChoice(
        label=_("Alternate"),
        required=False,
        empty_label=_("Nobody"),
        help_text=_("Asked to approve when this user does not answer."),
    )
    supervisor = common.UserChoice(
        label=_("Supervisor"),
        required=False,
        empty_label=_("Nobody"),
        help_text=_("Asked when the alternate does not answer either."),
    )

    def offer_choices(self, manager: User, user: User | None = None) -> None:
        below = [agency.pk for agency in manager.agency.with_those_below()]
        offer_rows(self, "agency", Agency.objects.filter(pk__in=below).order_by("name"))
        near = Q(agency__in=below) | Q(agency__in=list(manager.agency.chain()))
        present = Q(pk__in=[user.alternate_id, user.supervisor_id] if user else [])
        others = User.objects.filter(near & Q(is_active=True) | present).exclude(
            pk__in=[user.pk] if user else []
        )
        for field in ("alternate", "supervisor"):
            offer_rows(self, field, others.select_related("agency").order_by("name"))


class NewUserForm(_Details, common.CodeForm):
    username = forms.CharField(
        label=_("Username"),
        max_length=150,
        help_text=_("It cannot be changed, since the audit log names them by it."),
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "none"}),
    )
    field_order = ["username"]

    def __init__(self, data: QueryDict | None, manager: User) -> None:
        super().__init__(data, initial={"agency": manager.agency})
        self.offer_choices(manager)


class UserForm(_Details):
    is_active = forms.BooleanField(
        label=_("Active"),
        required=False,
        help_text=_("Turning this off signs them out at once and ends any lent authority."),
    )

    def __init__(self, data: QueryDict | None, manager: User, user: User) -> None:
        initial: dict[str, Any] = {field: getattr(user, field) for field in self.base_fields}
        super().__init__(data, initial=initial)
        self.offer_choices(manager, user)
        if user == manager:
            for field in ("agency", "roles", "phone", "email"):
                del self.fields[field]
