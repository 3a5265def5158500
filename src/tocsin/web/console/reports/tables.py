"""One list of columns makes both a report's table and its CSV."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.http import StreamingHttpResponse
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from tocsin.web.console import charts, exports
from tocsin.web.templatetags.moments import moment, span

_MOST_SHOWN = 200


class Column(NamedTuple):
    title: object
    value: Callable[[Any], Any]
    show: Callable[[Any], str] | None = None  # By default, as suits the value's type.
    is_estimate: Callable[[Any], bool] | None = None
    link: Callable[[Any], str] | None = None
    is_text: bool = False
    on_page: bool = True  # If not, only the CSV has it.
    unit: object = ""  # Said in the CSV, whose cells are bare numbers.


def share(title: object, value: Callable[[Any], float | None], **options: Any) -> Column:
    return Column(title, value, charts.percent, unit=_("0 to 1"), **options)


def wait(title: object, value: Callable[[Any], timedelta | None]) -> Column:
    return Column(title, value, unit=_("seconds"))


def drawn(title: object, columns: Sequence[Column], rows: Sequence[Any]) -> SafeString:
    shown = [column for column in columns if column.on_page]
    cells = [[_cell(column, row) for column in shown] for row in rows[:_MOST_SHOWN]]
    context = {"title": title, "columns": shown, "cells": cells, "more": len(rows[_MOST_SHOWN:])}
    return render_to_string("console/reports/_table.html", context)


def exported(name: str, columns: Sequence[Column], rows: Iterable[Any]) -> StreamingHttpResponse:
    """A figure that may be an estimate is followed by a column that says whether it is."""
    titles, readers = [], []
    for column in columns:
        titles.append(f"{column.title} ({column.unit})" if column.unit else str(column.title))
        readers.append(column.value)
        if column.is_estimate:
            titles.append(_("%s is an estimate") % column.title)
            readers.append(column.is_estimate)
    return exports.table(name, titles, ([read(row) for read in readers] for row in rows))


def _cell(column: Column, row: Any) -> dict[str, object]:
    value = column.value(row)
    return {
        "text": "—" if value is None else (column.show or _plainly)(value),
        "is_estimate": value and column.is_estimate and column.is_estimate(row),
        "link": column.link and column.link(row),
        "is_text": column.is_text,
    }


def _plainly(value: object) -> str:
    match value:
        case int() | float():
            return f"{value:,.0f}"
        case datetime():
            return moment(value)
        case timedelta():
            return span(value)
    return str(value)
