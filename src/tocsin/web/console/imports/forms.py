"""What each kind of file asks of its user, and how it is looked at, imported and handed back."""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tocsin import cap
from tocsin.directory import area_import, towers
from tocsin.directory.area_import import sources
from tocsin.directory.area_import.population import import_population
from tocsin.directory.recipient_import import import_recipients, rows
from tocsin.readers import tables
from tocsin.readers.choices import Choices
from tocsin.villages import importing
from tocsin.web.console.inputs import Lines

_CODE_PAGES = {
    "": _("As the file says, or UTF-8"),
    "cp1252": _("Western European"),
    "cp1250": _("Central European"),
    "cp1251": _("Cyrillic"),
    "cp1253": _("Greek"),
    "cp1254": _("Turkish"),
    "cp1255": _("Hebrew"),
    "cp1256": _("Arabic"),
    "cp1257": _("Baltic"),
    "cp1258": _("Vietnamese"),
    "cp874": _("Thai"),
    "cp932": _("Japanese"),
    "cp949": _("Korean"),
    "gb18030": _("Chinese, simplified"),
    "cp950": _("Chinese, traditional"),
    "mac-roman": _("Western, from an old Mac"),
    "cp850": _("Western, from MS-DOS"),
}


class Pairs(Lines):
    def clean(self, value: Any) -> Any:
        halves = [line.partition("=") for line in super().clean(value)]
        if not all(left and right for left, _sign, right in halves):
            raise forms.ValidationError(_("Each line needs = between its two parts."))
        return {left.strip(): right.strip() for left, _sign, right in halves}


def _pattern(label: Any) -> forms.CharField:
    return forms.CharField(label=label, required=False, widget=forms.TextInput({"list": "headings"}))


def _skip_bad() -> forms.BooleanField:
    return forms.BooleanField(label=_("Skip bad rows and import the rest"), required=False)


class FileForm(forms.Form):
    """Only the file is required, since what else is needed is best asked once the file has been seen."""

    file_label: Any = _("CSV file or workbook")
    needed: tuple[str, ...] = ()
    mapping: tuple[str, ...] = ()  # The fields that say what the file's columns hold.

    file = forms.FileField(
        help_text=_("Up to %s MB; it may be zipped. The command line takes larger files.")
        % (cap.MAX_BYTES // 2**20),
        widget=forms.FileInput({"data-most-bytes": cap.MAX_BYTES}),
    )
    encoding = forms.ChoiceField(label=_("Encoding"), choices=list(_CODE_PAGES.items()), required=False)
    part = forms.CharField(
        label=_("Sheet, or file in the zip"), required=False, widget=forms.TextInput({"list": "parts"})
    )

    def __init__(self, *posted: Any) -> None:
        super().__init__(*posted)
        self.fields["file"].label = self.file_label

    def mapping_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.mapping]

    def given(self) -> Choices:
        typed = self.cleaned_data
        return Choices(encoding=typed["encoding"], part=typed["part"], crs=typed.get("crs"))

    def glance(self, content: bytes) -> tables.Glance:
        raise NotImplementedError

    def run(self, content: bytes, **options: Any) -> Any:
        raise NotImplementedError

    def rejected(self, content: bytes, causes: Mapping[int, str]) -> Iterator[str]:
        raise NotImplementedError


class _TableForm(FileForm):
    layout: tables.Layout
    job: Callable[..., Any]

    mapped = forms.CharField(required=False, widget=forms.HiddenInput)  # The header that the mapping is for.

    def __init__(self, *posted: Any) -> None:
        super().__init__(*posted)
        self._columns: dict[str, str] = {}

    def given(self) -> Choices:
        return super().given() | Choices(columns=self._columns)

    def glance(self, content: bytes) -> tables.Glance:
        """Adds a field for each column. What was chosen for another file's headings is forgotten."""
        seen = tables.glance(content, self.layout, **self.given())
        header = hashlib.sha256(repr(seen.headings).encode()).hexdigest()
        names = {column: f"column_{column}" for column in self.layout.columns}
        chosen = {column: seen.chosen.get(column, "") for column in names}
        if self.cleaned_data["mapped"] == header:
            chosen = self._columns = {column: self.data.get(name, "") for column, name in names.items()}
        offered = [
            ("", _("Not in the file")),
            *((each, each) for each in dict.fromkeys(seen.headings) if each),
        ]
        for column, name in names.items():
            self.fields[name] = forms.ChoiceField(label=column, choices=offered, required=False)
        posted = {name: self.data[name] for name in self.data}
        self.data = posted | {"mapped": header} | {name: chosen[column] for column, name in names.items()}
        self.mapping = tuple(names.values())
        return seen._replace(chosen=chosen)

    def run(self, content: bytes, **options: Any) -> Any:
        return type(self).job(content, **options, **self.given())

    def rejected(self, content: bytes, causes: Mapping[int, str]) -> Iterator[str]:
        return tables.rejected(content, self.layout, causes, **self.given())


class RecipientsForm(_TableForm):
    layout, job = rows.LAYOUT, import_recipients
    skip_bad = _skip_bad()


class VillagesForm(_TableForm):
    layout, job = importing.LAYOUT, importing.import_villages


class TowersForm(_TableForm):
    layout, job = towers.LAYOUT, towers.import_towers
    skip_bad = _skip_bad()


class _PatternForm(FileForm):
    job: Callable[..., Any]

    scheme = forms.CharField(
        label=_("Scheme"), required=False, help_text=_("The name under which alerts give these codes.")
    )
    code = _pattern(_("Code"))
    population = _pattern(_("Population"))

    def glance(self, content: bytes) -> tables.Glance:
        seen = sources.glance(content, [self.cleaned_data["code"]], **self.given())
        typed = {str(field.label): field.value() for field in self.mapping_fields() if field.name != "scheme"}
        return seen._replace(chosen=typed)

    def run(self, content: bytes, **options: Any) -> Any:
        recipe = {name: self.cleaned_data[name] for name in self.mapping}
        return type(self).job(content, **recipe, **options, **self.given())

    def rejected(self, content: bytes, causes: Mapping[int, str]) -> Iterator[str]:
        patterns = [self.cleaned_data[name] for name in self.needed if name != "scheme"]
        return sources.rejected(content, patterns, causes, **self.given())


class AreasForm(_PatternForm):
    file_label = _("GeoJSON, KML, KMZ, a zipped shapefile or a table")
    job = area_import.import_areas
    needed = ("scheme", "code", "name")
    mapping = (*needed, "parent", "population", "names", "aliases")

    name = _pattern(_("Name"))
    parent = _pattern(_("Parent's code"))
    names = Pairs(label=_("Names in other languages"), help_text=_("One to a line, as in ta=NAME_TA."))
    aliases = Pairs(label=_("Codes in other schemes"), help_text=_("One to a line, as in FIPS=GEOID."))
    crs = forms.CharField(label=_("Coordinate system, as in EPSG:32644"), required=False)


class PopulationForm(_PatternForm):
    job = import_population
    needed = mapping = ("scheme", "code", "population")
    skip_bad = _skip_bad()
