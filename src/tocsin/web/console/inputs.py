"""What the console's forms are made of."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, QueryDict

from tocsin.readers import cells


class Lines(forms.CharField):
    """A list, typed one item to a line."""

    def __init__(self, *, required: bool = False, **options: Any) -> None:
        super().__init__(required=required, widget=forms.Textarea({"rows": 2}), **options)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        return [item for line in super().clean(value).splitlines() if (item := line.strip())]


class Several(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    """Django's own fails on a number that is too large for SQLite."""

    def clean(self, value: Any) -> Any:
        try:
            return super().clean(value)
        except OverflowError:
            largest = {"value": max(value, key=len)}
            raise forms.ValidationError(self.error_messages["invalid_choice"], params=largest) from None


class DayInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def offer(form: forms.Form, name: str, choices: Iterable[tuple[Any, Any]]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ChoiceField)
    field.choices = list(choices)


def offer_rows(form: forms.Form, name: str, rows: QuerySet[Any]) -> None:
    field = form.fields[name]
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = rows


def as_row(form: forms.Form) -> dict[str, str]:
    """A sound form, as the row of a file that would say the same."""
    typed = form.cleaned_data.items()
    return {key: cells.LIST_SEPARATOR.join(v) if isinstance(v, list) else v for key, v in typed}
