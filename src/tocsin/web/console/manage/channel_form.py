"""A form for any kind of channel, made from the kind's own settings."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from tocsin.directory import channel_settings, channels
from tocsin.directory.channel_settings import Key
from tocsin.directory.models import Channel

# A key that is not here is shown under its own name.
_LABELS = {
    "url": _("Web address"),
    "host": _("Server"),
    "port": _("Port"),
    "tls": _("Encryption"),
    "username": _("Username"),
    "password": _("Password"),
    "secret": _("Signing secret"),
    "language_codes": _("Language codes"),
    "sender": _("Sender"),
    "sender_name": _("Sender's name"),
    "ca_file": _("File of trusted certificates"),
    "path": _("Path"),
    "medium": _("Medium"),
    "attach_cap": _("Attach the CAP file"),
    "smsc": _("SMS centre"),
    "max_parts": _("Most parts in one SMS"),
    "receipts": _("Ask for delivery receipts"),
    "token": _("Token"),
    "prefixes": _("Only numbers that begin with"),
    "areas": _("Only these areas"),
    "exercises": _("Carry exercises"),
    "test_partner": _("Carry silent tests"),
    "allow_networks": _("Private networks that it may reach"),
    "key_file": _("File of the private key"),
    "certificate_file": _("File of the certificate"),
    "account_sid": _("Account SID"),
    "cog_id": _("COG ID"),
    "system_id": _("System ID"),
    "sender_ton": _("Sender's type of number"),
    "sender_npi": _("Sender's numbering plan"),
    "receipt_ids": _("Form of the ids in receipts"),
    "keep_alive": _("Seconds between keep-alives"),
    "plays": _("Times that a call says the message"),
    "ring_seconds": _("Seconds to ring"),
    "redials": _("Times to ring again"),
    "redial_seconds": _("Seconds before ringing again"),
    "silent_minutes": _("Minutes of a device's silence before an alarm"),
    "covers": _("Ground that the network covers"),
    "margin_km": _("Margin in km"),
    "probe_seconds": _("Seconds between checks of the link"),
    "per_second": _("Most messages a second"),
    "concurrency": _("Messages in flight at once"),
    "timeout": _("Seconds to wait for an answer"),
}
_HINTS = {
    "prefixes": _("Such as +9477, +9476. Leave it empty if the gateway can reach any number."),
    "areas": _("Their codes, with commas between. Leave it empty for everywhere."),
    "exercises": _("They are marked as exercises, but everyone whom this channel reaches gets them."),
    "test_partner": _("Public alerts of status Test, which reach nobody else."),
}


def label(key: Key) -> Any:
    return _LABELS.get(key.name) or key.name.replace("_", " ").capitalize()


def shown(key: Key, stored: dict[str, Any]) -> Any:
    """A setting in words that give no secret away."""
    value = stored.get(key.name, key.default)
    if value in (None, ""):
        return _("Not set")
    if key.is_secret:
        variable = channel_settings.variable_in(value)
        return _("Read from %s on the server") % variable if variable else _("Stored, never shown")
    return {True: _("Yes"), False: _("No")}[value] if isinstance(value, bool) else value


class ChannelForm(forms.Form):
    def __init__(self, data: QueryDict | None, row: Channel) -> None:
        super().__init__(data)
        stored = channels.readable_settings(row) or {}
        self._keys = [key for key in channel_settings.keys(row.kind) if not key.is_file]
        if row.pk is None:
            self.fields["name"] = forms.CharField(label=_("Name"), help_text=_("It cannot be changed later."))
        for key in self._keys:
            self.fields[key.name] = field(key, stored)
            if key.name in _HINTS:
                self.fields[key.name].help_text = _HINTS[key.name]
            if key.is_secret and key.name in stored and not key.required:
                wording = _("Forget the stored value: %s") % label(key)
                self.fields[f"forget_{key.name}"] = forms.BooleanField(label=wording, required=False)

    def forgotten(self) -> list[str]:
        return [key.name for key in self._keys if self.cleaned_data.get(f"forget_{key.name}")]

    def lost_secrets(self) -> bool:
        """Whether secrets were typed that the form, shown again, leaves out."""
        return any(self.data.get(key.name) for key in self._keys if key.is_secret)


def field(key: Key, stored: dict[str, Any]) -> forms.Field:
    return _secret(key, stored) if key.is_secret else _plain(key, stored)


def _secret(key: Key, stored: dict[str, Any]) -> forms.Field:
    is_stored = key.name in stored
    return forms.CharField(
        label=label(key),
        required=key.required and not is_stored,
        strip=key.is_destination,
        help_text=_("%s. Leave it empty to keep it.") % shown(key, stored) if is_stored else "",
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )


def _plain(key: Key, stored: dict[str, Any]) -> forms.Field:
    options = {"label": label(key), "required": key.required, "initial": stored.get(key.name, key.default)}
    if key.choices:
        absent = [("", _("Not set"))] if key.default is None else []
        return forms.ChoiceField(choices=[*absent, *((choice, choice) for choice in key.choices)], **options)
    if bool in key.types:
        return forms.BooleanField(label=label(key), required=False, initial=options["initial"])
    if float in key.types:
        return forms.FloatField(**options)
    return forms.IntegerField(**options) if int in key.types else forms.CharField(**options)
