"""A form for any kind of source, made from the kind's own keys."""

import json
from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from tocsin.directory import channel_settings
from tocsin.directory.channel_settings import Key
from tocsin.directory.models import User, fold
from tocsin.errors import Problem
from tocsin.formats import toml
from tocsin.watch import kinds, sources
from tocsin.watch.models import Source
from tocsin.web.console.inputs import Lines
from tocsin.web.console.manage import channel_form
from tocsin.web.console.watch.wording import HINTS, LABELS, SECTIONS

KINDS = {
    "cap": _("CAP feed"),
    "usgs": _("USGS earthquakes"),
    "gdacs": _("GDACS"),
    "imap": _("Mailbox"),
    "sensor": _("Sensor"),
    "ntp": _("Time server"),
}


class Rules(Lines):
    """One rule to a line, with its keys as in the setup file."""

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(map(_written, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[Any]:
        try:
            return [
                toml.parse(f"rule = {{{line.strip('{},')}}}", "A rule")["rule"]
                for line in super().clean(value)
            ]
        except Problem:
            raise forms.ValidationError(
                _('Write each line like: min_magnitude = 5, areas = ["Galle"]')
            ) from None


class SourceForm(forms.Form):
    def __init__(self, data: QueryDict | None, source: Source, user: User) -> None:
        super().__init__(data)
        stored = sources.stored(source)
        self._keys = [key for key in _keys(source) if not key.is_file]
        own = [(agency.code, agency.name) for agency in user.agency.with_those_below()]
        if source.pk is None:
            self.fields["name"] = forms.CharField(
                label=_("Name"), max_length=100, help_text=_("It cannot be changed later.")
            )
        for key in self._keys:
            self.fields[key.name] = _field(key, stored, own)
        if source.kind != "ntp":
            desk = source.agency.code if source.agency else ""
            self.fields["agency"] = _choice([("", _("The hub's first agency")), *own], desk)
        for name, field in self.fields.items():
            field.label, field.help_text = (
                LABELS.get(name, field.label),
                field.help_text or HINTS.get(name, ""),
            )

    def sections(self) -> list[tuple[Any, list[forms.BoundField]]]:
        cards = ((title, [self[name] for name in names if name in self.fields]) for title, names in SECTIONS)
        return [card for card in cards if card[1]]

    def lost_secrets(self) -> bool:
        return any(self.data.get(key.name) for key in self._keys if key.is_secret and key.name != "url")


def described(source: Source) -> list[tuple[Any, Any]]:
    """The keys that are set, in words that give no secret away."""
    stored, keys = sources.stored(source), {key.name: key for key in _keys(source)}
    return [
        (LABELS.get(name) or channel_form.label(keys[name]), _shown(keys[name], stored))
        for _title, names in SECTIONS
        for name in names
        if name in keys and name != "archive_url" and stored.get(name, keys[name].default)
    ]


def _keys(source: Source) -> list[Key]:
    return channel_settings.keys_of(kinds.KINDS[source.kind])


def _field(key: Key, stored: dict[str, Any], agencies: list[tuple[str, str]]) -> forms.Field:
    value = stored.get(key.name, key.default)
    if key.name == "rules":
        return Rules(initial=value)
    if isinstance(key.default, list):
        return Lines(initial=[str(one) for one in value] if isinstance(value, list) else value)
    if key.name == "relay_as":
        return _choice([("", _("Do not relay")), *agencies], value)
    if key.name == "min_level":
        return _choice([("", _("Any")), *((level, level.capitalize()) for level in kinds.LEVELS)], value)
    field = channel_form.field(
        key, stored | ({"near": _listed(value)} if key.name == "near" and value else {})
    )
    if key.name == "url":  # What is typed may be seen. What is stored is still never sent back.
        field.widget = forms.TextInput({"inputmode": "url", "autocomplete": "off"})
    return field


def _choice(choices: list[tuple[str, Any]], value: str | None) -> forms.Field:
    initial = next((code for code, _label in choices if fold(code) == fold(value or "")), "")
    return forms.ChoiceField(choices=choices, required=False, initial=initial)


def _shown(key: Key, stored: dict[str, Any]) -> Any:
    value = stored.get(key.name, key.default)
    if key.name == "url" and not channel_settings.variable_in(value):
        return f"{urlsplit(value).scheme}://{urlsplit(value).netloc.rpartition('@')[2]}/…"
    if key.name == "rules":
        return "; ".join(map(_written, value))
    return _listed(value) if isinstance(value, list) else channel_form.shown(key, stored)


def _listed(value: Any) -> str:
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)


def _written(rule: dict[str, Any]) -> str:
    return ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in rule.items())
